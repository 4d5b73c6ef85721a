"""Signal processing on arrays, with no knowledge of language or voice."""
