"""The help text (`HELP`) and flags (`OPTIONS`) of each filter, which `say` shares."""

import click

from ttsfilters.errors import TtsError
from ttsfilters.formats.fields import parse_measure


class Factor(click.ParamType):
    """From half to double."""

    name = "factor"

    def convert(
        self, value: object, param: click.Parameter | None, ctx: click.Context | None
    ) -> float:
        try:
            return parse_measure(str(value), "the factor", 0.5, 2, None)
        except TtsError as error:
            self.fail(error.cause, param, ctx)
