"""The help text (`HELP`) and flags (`OPTIONS`) of each filter, which `say` shares."""
