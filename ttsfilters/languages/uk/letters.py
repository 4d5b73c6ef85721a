"""The Ukrainian alphabet."""

LETTERS = "абвгґдеєжзиіїйклмнопрстуфхцчшщьюя"
VOWELS = "аеєиіїоуюя"


def vowel_places(word: str) -> list[int]:
    return [place for place, letter in enumerate(word) if letter in VOWELS]
