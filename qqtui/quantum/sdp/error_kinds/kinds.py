"""The kinds of error: their names, their words, and the keys under which results are kept."""

from dataclasses import dataclass
from functools import lru_cache
from hashlib import sha256

from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.outputs import Output, as_output
from qqtui.quantum.sdp.error_kinds.priors import GivenPrior, Prior, read_prior
from qqtui.support.errors import InputError, quoted

AVERAGE, ONE_SIDED, ZERO = "average", "one-sided", "zero"
_SHOWN_OUTPUTS = 6


@dataclass(frozen=True)
class ErrorKind:
    """How success is counted. A one-sided error has the `output` that is never wrong.

    An average with no `prior` is uniform over the promise.
    """

    name: str
    output: Output | None = None
    prior: Prior | None = None

    @property
    def text(self) -> str:
        """As `--error` takes it."""
        return self.name if self.output is None else f"{self.name}:{self.output}"

    @property
    def title(self) -> str:
        """Its name for people, which stands by itself."""
        if self.name == AVERAGE:
            return f"average under {self.prior.source}" if self.prior else "average over the inputs"
        if self.name == ONE_SIDED:
            return f"one-sided error, the answer {self.output} never wrong"
        return "zero error" if self.name == ZERO else "worst case"

    @property
    def meaning(self) -> str:
        """The words that follow "success"."""
        if self.name == AVERAGE:
            return f"on {self.title}"
        if self.name == ONE_SIDED:
            return f"with one-sided error (worst input; the answer {self.output} is never wrong)"
        if self.name == ZERO:
            return 'with zero error (worst input; never wrong, but it may say "don\'t know")'
        return "on the worst input"

    def require_fits(self, function: BooleanFunction) -> None:
        """Refuse a function that lacks the output, or that the prior is not for."""
        if self.prior:
            self.prior.on(function)
        if self.output is not None and self.output not in function.outputs:
            outputs = ", ".join(map(str, function.outputs[:_SHOWN_OUTPUTS]))
            more = ", …" if len(function.outputs) > _SHOWN_OUTPUTS else ""
            raise InputError(
                f"{quoted(str(self.output))} is not an output of {function.label}, "
                f"which has {outputs}{more}"
            )


WORST = ErrorKind("worst")


def parse_kind(text: str) -> ErrorKind:
    """The kind that `--error` names.

    >>> parse_kind("one-sided:1").output, parse_kind("Zero").text
    (1, 'zero')
    """
    name, colon, output = (part.strip() for part in text.partition(":"))
    if name.lower() == ONE_SIDED:
        if not output:
            raise InputError("say which answer is never wrong, as in one-sided:1")
        return ErrorKind(ONE_SIDED, as_output(output))
    if colon or name.lower() not in (WORST.name, AVERAGE, ZERO):
        raise InputError(
            f"the kinds of error are worst, average, one-sided:Z and zero; got {quoted(text)}"
        )
    return ErrorKind(name.lower())


def error_kind(
    function: BooleanFunction, text: str, prior: GivenPrior | Prior | None = None
) -> ErrorKind:
    """The kind that a user asks for, once it is known to fit the function."""
    kind = parse_kind(text)
    kind.require_fits(function)
    if prior is None:
        return kind
    if kind.name != AVERAGE:
        raise InputError(f"a prior is for --error average, and the error here is {kind.text}")
    read = prior if isinstance(prior, Prior) else read_prior(function, prior)
    return ErrorKind(AVERAGE, prior=read)


@lru_cache(maxsize=64)
def result_key(function: BooleanFunction, kind: ErrorKind) -> str:
    """What tells this kind's results from all others of the function's class.

    An output or a prior means something else on another member of the class, so with either the
    key has a digest of this very function too.
    """
    if kind.output is None and kind.prior is None:
        return kind.name
    chosen = (
        tuple(zip(*kind.prior.on(function).items(), strict=True)) if kind.prior else kind.output
    )
    return f"{kind.name}/{sha256(repr((function.text, chosen)).encode()).hexdigest()}"
