"""One book from its file to its audio, as rounds of jobs that someone else runs."""

from collections import Counter
from collections.abc import Generator, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, partial
from pathlib import Path
from typing import Any, NamedTuple

from ttsfilters.book.cover import place_cover, replace_cover
from ttsfilters.book.lengths import Reading
from ttsfilters.book.model import Book
from ttsfilters.book.names import safe_name, safe_title
from ttsfilters.book.recipe import PRESETS, Recipe, voice_digest
from ttsfilters.book.reports import LEFT_OUT_FILE, left_out_text
from ttsfilters.book.run.jobs import Job, job
from ttsfilters.book.run.sample import SAMPLE_STEM, first_minute, sampled_chapters
from ttsfilters.book.run.wishes import Wishes
from ttsfilters.book.settings import save_settings
from ttsfilters.book.sound.pieces import has_piece
from ttsfilters.book.state import State, opened, sound_folder
from ttsfilters.book.storage import digest
from ttsfilters.book.text import proofing
from ttsfilters.book.text.cast import cast_of
from ttsfilters.book.text.paragraphs import Paragraph, speakers_of
from ttsfilters.book.text.recut import recut_folders
from ttsfilters.book.text.script import ChapterScript, parts_of
from ttsfilters.book.text.stage_folders import TEXT_FOLDER, arrange_folders, match_folders
from ttsfilters.errors import Origin, TtsError
from ttsfilters.files.paths import file_digest, write_text

_SOUND_STAGES = ("prosody", "select", "modify", "join", "effects")
# Characters of transcription in a job; there are about 80 in a second of speech. Each job sets up
# the voice anew, so few are better, until workers stand idle at the end. But a job's memory grows
# with the contexts that `select` has met.
_JOB_CHARS = (4_000, 240_000)
_JOBS_A_WORKER = 3


class _Shares(NamedTuple):
    """Of a book's time, by round, for the progress bar. The doubts are listed in `sound`."""

    text: float
    sound: float
    files: float


_WITH_SOUND = _Shares(text=0.12, sound=0.85, files=0.03)
_TEXT_ONLY = _Shares(text=0.9, sound=0.1, files=0.0)


class Round(NamedTuple):
    """Jobs that may run at once, and their share of the book's time."""

    jobs: list[Job]
    share: float


@dataclass
class Tally:
    """`spoken` counts the paragraphs that this run synthesized."""

    chapters: int = 0
    paragraphs: int = 0
    spoken: int = 0
    seconds: float = 0.0


@dataclass
class _Result:
    """A sound file and its extras: the stem of their names, and chapters' titles and pieces."""

    stem: str
    tags: dict[str, str]
    chapters: list[tuple[str, list[str]]]
    stale: list[str] = field(default_factory=list)
    key: str = ""


Rounds = Generator[Round, list[Any], Tally]  # each round is answered with its jobs' results


def produce(source: Path, folder: Path, recipe: Recipe, wishes: Wishes, workers: int) -> Rounds:
    reading = wishes.reading(recipe.lang, float(recipe.settings.get("rate", 1)))
    book = wishes.book(source, reading)
    chosen = wishes.chosen(book)
    if wishes.sample:
        chosen = sampled_chapters(book, chosen, reading)
    folder = folder.absolute()
    with opened(folder) as state:
        dictionaries = [*recipe.dictionaries, *proofing.own_dictionaries(folder)]
        recipe = replace(recipe, dictionaries=dictionaries)
        production = _Production(book, chosen, reading, folder, state, recipe, wishes)
        return (yield from production.rounds(source, workers))


class _Production:
    def __init__(
        self,
        book: Book,
        chosen: Sequence[int],
        reading: Reading,
        folder: Path,
        state: State,
        recipe: Recipe,
        wishes: Wishes,
    ) -> None:
        """`chosen` are the chapters to make. The others' files stay as they are."""
        self._book, self._folder, self._state = book, folder, state
        self._chosen, self._reading = chosen, reading
        self._is_whole = len(chosen) == len(book.chapters) and not wishes.sample
        self._recipe, self._wishes = recipe, wishes
        self._titles = [safe_title(chapter.title) for chapter in book.chapters]
        width = max(len(str(len(self._titles))), 2)
        self._names = [f"{n:0{width}} {safe_name(t)}" for n, t in enumerate(self._titles, 1)]
        self._stage_folders = [str(folder / TEXT_FOLDER / self._names[at]) for at in chosen]
        self._wanted: dict[str, Paragraph] = {}  # by the key of its piece
        self._voice_digest = cache(voice_digest)
        options = [recipe.options[stage] for stage in _SOUND_STAGES]
        engine = {key: value for key, value in recipe.engine.items() if key != "folder"}
        self._sound_key = digest(recipe.stamp, options, recipe.container, recipe.bitrate, engine)

    def rounds(self, source: Path, workers: int) -> Rounds:
        shares = _TEXT_ONLY if self._wishes.text_only else _WITH_SOUND
        texts = self._lay_out(source)
        pairs = zip(self._stage_folders, texts, strict=True)
        jobs = [job("update_stages", len(t), self._recipe, folder=f, source=t) for f, t in pairs]
        answers = yield Round(jobs, shares.text)
        chapters = [[Paragraph(*fields) for fields in answer] for answer in answers]
        counts = [sum(paragraph.has_speech for paragraph in own) for own in chapters]
        tally = Tally(sum(map(bool, counts)), sum(counts))
        if not tally.paragraphs:
            raise TtsError("there is nothing to speak in the book", Origin(str(source), 0))

        jobs = [] if self._wishes.sample else self._doubts_jobs(texts)
        results = [] if self._wishes.text_only else self._plan(chapters)
        cover = place_cover(self._folder, self._book.cover)
        missing = self._missing_pieces(results, cover)
        uses = Counter(key for result in results for _, keys in result.chapters for key in keys)
        if self._wishes.sample and results:
            tally.paragraphs = sum(uses[key] for key in uses if self._wanted[key].has_speech)
        tally.spoken = sum(uses[key] for key in missing if self._wanted[key].has_speech)
        yield Round([*jobs, *self._sound_jobs(missing, workers)], shares.sound)
        if not self._wishes.sample:
            self._state.doubts = digest(texts)
        if results:
            tally.seconds = yield from self._finish(results, cover)
        self._state.save()
        return tally

    def _lay_out(self, source: Path) -> list[str]:
        """Give each chapter its folder, and return the texts of the chosen ones."""
        wishes, root, lang = self._wishes, self._folder / TEXT_FOLDER, self._recipe.lang
        script = partial(
            ChapterScript, self._book, lang, wishes.footnotes, wishes.markup, wishes.keep
        )
        if self._state.files and self._state.source != source.name:
            self._refuse_another_book(script())
        cast = cast_of(
            self._folder, parts_of(self._book, lang), self._recipe.settings["voice"], lang
        )
        sources = self._sources(script(wishes.dialogue_voice, cast))
        if wishes.cover:
            replace_cover(self._folder, wishes.cover)
        self._state.source = source.name
        self._state.save()
        if wishes.settings is not None:
            save_settings(self._folder, wishes.settings)
        self._list_left_out()
        recut_folders(root, sources)
        arrange_folders(root, self._names, match_folders(root, sources))
        return [sources[self._names[index]] for index in self._chosen]

    def _sources(self, script: ChapterScript) -> dict[str, str]:
        texts = (script.text(chapter.blocks) for chapter in self._book.chapters)
        return dict(zip(self._names, texts, strict=True))

    def _refuse_another_book(self, script: ChapterScript) -> None:
        if not match_folders(self._folder / TEXT_FOLDER, self._sources(script)):
            raise TtsError(
                f"the folder holds another book, {self._state.source}; choose a new folder",
                Origin(str(self._folder), 0),
            )

    def _list_left_out(self) -> None:
        path, text = self._folder / LEFT_OUT_FILE, left_out_text(self._book, self._reading)
        if not text:
            path.unlink(missing_ok=True)
        elif not path.is_file() or path.read_bytes() != text.encode():
            write_text(path, text)

    def _doubts_jobs(self, texts: Sequence[str]) -> list[Job]:
        """The list costs a pass over the whole book, which a rerun for one word should not pay."""
        doubts = proofing.doubts_file(self._folder)
        if doubts.path.exists():
            is_given = any(doubts.path.samefile(file) for file in self._recipe.dictionaries)
            is_due = self._wishes.text_only or self._state.doubts != digest(texts)
            if is_given or not is_due or doubts.is_edited():
                return []
        folder, chapters = str(self._folder), self._stage_folders
        weight = max(sum(map(len, texts)) / 5, _JOB_CHARS[1] + 1)  # the heaviest job starts first
        return [job("write_doubts", weight, self._recipe, folder=folder, chapters=chapters)]

    def _plan(self, chapters: Sequence[Sequence[Paragraph]]) -> list[_Result]:
        """A chapter whose text the user has emptied gets no file."""
        preset = PRESETS[self._recipe.preset]
        head, tail = (
            Paragraph(f";; pause {ms}", self._recipe.settings, "", 0)
            for ms in (preset.head_ms, preset.tail_ms)
        )
        title = safe_title(self._book.title)
        tags = {"album": title, "artist": safe_title(self._book.author), "genre": "Audiobook"}
        tags = {key: text for key, text in tags.items() if text}
        if self._wishes.sample:
            paragraphs: Sequence[Paragraph] = first_minute(chapters, self._reading)
            keys = [self._want(paragraph) for paragraph in (head, *paragraphs, tail)]
            return [_Result(SAMPLE_STEM, {"title": title, **tags}, [(title, keys)])]
        results = []
        for index, paragraphs in zip(self._chosen, chapters, strict=True):
            if any(paragraph.has_speech for paragraph in paragraphs):
                keys = [self._want(paragraph) for paragraph in (head, *paragraphs, tail)]
                own = {"title": self._titles[index], "tracknumber": str(index + 1), **tags}
                results.append(_Result(self._names[index], own, [(self._titles[index], keys)]))
        if self._recipe.container == "m4b":
            whole = [result.chapters[0] for result in results]
            part = "" if self._is_whole else f" ({safe_name(self._wishes.chapters)[:40]})"
            return [_Result(safe_name(title) + part, {"title": title, **tags}, whole)]
        return results

    def _want(self, paragraph: Paragraph) -> str:
        try:
            voices = [self._voice_digest(*speaker) for speaker in speakers_of(paragraph)]
        except TtsError as error:
            raise TtsError(error.cause, Origin(paragraph.file, paragraph.line)) from None
        key = digest(self._sound_key, paragraph.text, paragraph.settings, voices)
        self._wanted.setdefault(key, paragraph)
        return key

    def _missing_pieces(self, results: Sequence[_Result], cover: Path | None) -> list[str]:
        """Also note which files are out of date."""
        picture = cover and file_digest(cover)
        keys: list[str] = []
        for result in results:
            result.key = digest(result.chapters, result.tags, picture)
            names = (f"{result.stem}.{e}" for e in (self._recipe.container, *self._wishes.extras))
            result.stale = [name for name in names if not self._state.is_current(name, result.key)]
            if result.stale:
                keys += [key for _, own in result.chapters for key in own]
        pieces = sound_folder(self._folder)
        return [key for key in dict.fromkeys(keys) if not has_piece(pieces / key)]

    def _sound_jobs(self, keys: Sequence[str], workers: int) -> Iterator[Job]:
        synthesis_job = partial(job, "synthesize", cache=str(sound_folder(self._folder)))
        left = sum(len(self._wanted[key].text) for key in keys)
        batch: list[str] = []
        chars = 0
        for key in keys:
            batch.append(key)
            chars += len(self._wanted[key].text)
            enough = min(max(left / (_JOBS_A_WORKER * workers), _JOB_CHARS[0]), _JOB_CHARS[1])
            if chars >= enough or key == keys[-1]:
                wanted = [self._wanted[own] for own in batch]
                yield synthesis_job(chars, self._recipe, keys=batch, wanted=wanted)
                left, batch, chars = left - chars, [], 0

    def _finish(
        self, results: Sequence[_Result], cover: Path | None
    ) -> Generator[Round, list[Any], float]:
        """Write the files, clear away what is outdated, and return the book's seconds."""
        state, stale = self._state, [result for result in results if result.stale]
        state.expect(name for result in stale for name in result.stale)
        jobs = [
            job(
                "assemble",
                sum(len(keys) for _, keys in result.chapters),
                self._recipe,
                folder=str(self._folder),
                names=result.stale,
                chapters=result.chapters,
                tags=result.tags,
                cover=cover and str(cover),
            )
            for result in stale
        ]
        answers = yield Round(jobs, _WITH_SOUND.files)
        for result, facts in zip(stale, answers, strict=True):
            for name in result.stale:
                state.record(name, result.key, **facts)
        container, book_stem = self._recipe.container, safe_name(self._book.title)
        files = [f"{result.stem}.{container}" for result in results]
        if container != "m4b" and not self._wishes.sample:
            playlist = f"{book_stem}.m3u8"
            state.expect([playlist])
            write_text(self._folder / playlist, self._playlist(files))
        if self._is_whole:
            state.remove_stale({book_stem, *(r.stem for r in results), *self._names_if_m4b()})
            for piece in sound_folder(self._folder).glob("[!.]*"):
                if piece.name not in self._wanted:
                    piece.unlink()
        return sum(state.files[name]["seconds"] for name in files)

    def _names_if_m4b(self) -> list[str]:
        """Making an M4B leaves the chapter files of an earlier run alone."""
        return self._names if self._recipe.container == "m4b" else []

    def _playlist(self, made: Sequence[str]) -> str:
        """Of the files that this run has made, and those that the other chapters already have."""
        lines = ["#EXTM3U", f"#PLAYLIST:{safe_title(self._book.title)}"]
        for index, (stem, title) in enumerate(zip(self._names, self._titles, strict=True)):
            name = f"{stem}.{self._recipe.container}"
            facts = self._state.files.get(name)
            if facts and (name in made or index not in self._chosen):
                lines += [f"#EXTINF:{round(facts['seconds'])},{title}", name]
        return "\n".join(lines) + "\n"
