"""Russian text as words: the `Rules` of `ttsfilters.text.rules`."""

from ttsfilters.languages.ru.normalize.boundaries import ending, keeps_hyphen, sentence_end
from ttsfilters.languages.ru.normalize.interpretations import say_as
from ttsfilters.languages.ru.normalize.reading import read

__all__ = ["ending", "keeps_hyphen", "read", "say_as", "sentence_end"]
