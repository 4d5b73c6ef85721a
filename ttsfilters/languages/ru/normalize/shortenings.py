"""The Russian units and abbreviations."""

from ttsfilters.languages.cyrillic.shortenings import Shortenings
from ttsfilters.languages.ru.normalize.tables import TABLES

SCALES = "тысяч|миллион|миллиард|триллион"
SHORTENINGS = Shortenings(TABLES, SCALES)
