"""The Ukrainian tables in `data/normalize`; `accent` reads the government of cases there too."""

from ttsfilters.languages.cyrillic.tables import Tables

TABLES = Tables("uk")
