"""The folder where the steps leave their results for each other."""

import pickle
from dataclasses import dataclass
from pathlib import Path
from typing import Any


@dataclass(frozen=True)
class Workspace:
    folder: Path
    output: Path  # where the finished data files go

    def save(self, name: str, value: object) -> None:
        self.folder.mkdir(parents=True, exist_ok=True)
        with (self.folder / f"{name}.pickle").open("wb") as file:
            pickle.dump(value, file)

    def load(self, name: str) -> Any:
        with (self.folder / f"{name}.pickle").open("rb") as file:
            return pickle.load(file)
