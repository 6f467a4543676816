"""Segmenting, detokenizing and scoring strings."""

import itertools
import math
import os
from collections.abc import Iterable, Iterator, Sequence
from typing import Literal, TypeVar

from wasl._filter import Filter
from wasl._program import StrPath, flags

Norm = Literal["raw", "enr", "red"]

# Tokens with spaces between them, or a list of tokens.
Tokens = str | Sequence[str]

_Self = TypeVar("_Self", bound="_Command")


class _Command:
    """An object that works through a process of its own.

    It is safe under threads and fork, and can be pickled. The process ends when the object is closed or collected.
    """

    def __init__(self, *arguments: str) -> None:
        self._filter = Filter(arguments)
        self._filter.answer([])  # so that a wrong option is refused here

    def close(self) -> None:
        """End the process. A later call starts another."""
        self._filter.close()

    def __enter__(self: _Self) -> _Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def _rewrite(self, texts: list[str]) -> list[str]:
        """Replace each line of each text by its answer, and keep the line breaks as they are."""
        lines: list[str] = []

        def split(text: str) -> list[str]:
            own = _lines(text)
            lines.extend(own)
            return own

        # The texts are split as they are sent, so that the program does not wait for that.
        answers = self._filter.answer(itertools.chain.from_iterable(map(split, texts)))
        if lines == texts:
            return answers
        answered = zip(lines, answers, strict=True)
        return [_with_breaks_of(text, answered) for text in texts]


class Segmenter(_Command):
    """Splits the clitics off Arabic words. The options are the flags of `wasl segment`.

    Args:
        scheme: which clitics to split off, such as "D3"; "TB" by default.
        norm: the spelling of alif and final ya: as written, enriched or reduced.
        model: a file made by `wasl train`, or "dialect".
        build: a build whose analyser, norm and schemes to use.
        markers: how clitics are marked.
        format: "lemmas" to write each word's lemma instead of its tokens.
        buckwalter: whether to write Buckwalter's transliteration.
    """

    def __init__(
        self,
        scheme: str | None = None,
        *,
        norm: Norm | None = None,
        model: StrPath | None = None,
        build: StrPath | None = None,
        markers: Literal["madamira", "camel"] | None = None,
        format: Literal["lemmas"] | None = None,
        buckwalter: bool = False,
    ) -> None:
        if format not in (None, "lemmas"):
            raise ValueError(f'format {format!r} does not give a line for each line: use "lemmas" or none')
        options = flags(
            scheme=scheme,
            norm=norm,
            model=_analyser(model),
            build=_absolute(build),
            markers=markers,
            format=format,
            buckwalter=buckwalter or None,
        )
        super().__init__("segment", *options)

    def segment(self, text: str) -> str:
        """Return the tokens of each line, with single spaces between them. Line breaks stay."""
        return self.segment_batch([text])[0]

    def segment_batch(self, texts: Iterable[str]) -> list[str]:
        """Segment many texts, on all cores."""
        return self._rewrite(_strings(texts, lists_too=False))


class Detokenizer(_Command):
    """Joins tokens into correctly spelt words. The options are the flags of `wasl detok`.

    Args:
        scheme: the scheme of the tokens; "TB" by default.
        build: a build whose table and language model to use. Without one, spelling rules do the work.
        norm: the spelling of the tokens.
        method: "C", "R", "T", "T+C", "T+R", "T+LM" or "T+R+LM"; by default the best that the files allow.
        enrich: how to give reduced tokens their full spelling.
        punctuation: whether to space punctuation as people write it.
        table: a detokenization table, in place of the build's.
        lm: a language model of unsegmented text, in place of the build's.
        model: the analyser for `enrich`.
        buckwalter: whether to write Buckwalter's transliteration.
    """

    def __init__(
        self,
        scheme: str | None = None,
        *,
        build: StrPath | None = None,
        norm: Norm | None = None,
        method: str | None = None,
        enrich: Literal["joint", "after"] | None = None,
        punctuation: bool = False,
        table: StrPath | None = None,
        lm: StrPath | None = None,
        model: StrPath | None = None,
        buckwalter: bool = False,
    ) -> None:
        options = flags(
            scheme=scheme,
            build=_absolute(build),
            norm=norm,
            method=method,
            enrich=enrich,
            punctuation=punctuation or None,
            table=_absolute(table),
            lm=_absolute(lm),
            model=_analyser(model),
            buckwalter=buckwalter or None,
        )
        super().__init__("detok", *options)

    def detokenize(self, tokens: Tokens) -> str:
        """Join the tokens of each line. Line breaks stay, and nothing is joined across them."""
        return self.detokenize_batch([tokens])[0]

    def detokenize_batch(self, texts: Iterable[Tokens]) -> list[str]:
        """Detokenize many texts, on all cores."""
        return self._rewrite(_strings(texts, lists_too=True))


class LanguageModel(_Command):
    """An n-gram model in ARPA, binary or compact form.

    Tokens are taken as they stand, so segment them as the model's text was. Each line of a text is a sentence.

    Args:
        path: the model's file. Processes share the memory of a binary or compact one.
        bos: whether a sentence starts after <s>.
        eos: whether its </s> is scored.
    """

    def __init__(self, path: StrPath, *, bos: bool = True, eos: bool = True) -> None:
        super().__init__("lm", "score", *flags(model=_absolute(path), no_bos=not bos, no_eos=not eos))

    def score(self, tokens: Tokens) -> float:
        """Return the log10 probability of a text."""
        return self.score_batch([tokens])[0]

    def score_batch(self, texts: Iterable[Tokens]) -> list[float]:
        """Score many texts, on all cores."""
        return [log_probability for log_probability, _ in self._totals(texts)]

    def perplexity(self, tokens: Tokens) -> float:
        """Return the perplexity per token, counting </s> and unknown tokens. It is NaN if nothing is scored."""
        return self.perplexity_batch([tokens])[0]

    def perplexity_batch(self, texts: Iterable[Tokens]) -> list[float]:
        """Return the perplexities of many texts, on all cores."""
        return [10 ** (-total / tokens) if tokens else math.nan for total, tokens in self._totals(texts)]

    def _totals(self, texts: Iterable[Tokens]) -> Iterator[tuple[float, int]]:
        """Yield the log10 probability of each text, and its number of tokens."""
        sentences = [_lines(text) for text in _strings(texts, lists_too=True)]
        answers = iter(self._filter.answer(list(itertools.chain.from_iterable(sentences))))
        for own in sentences:
            total, count = 0.0, 0
            for _ in own:
                log_probability, tokens, _unknown = next(answers).split("\t")
                total += float(log_probability)
                count += int(tokens)
            yield total, count


def _lines(text: str) -> list[str]:
    """Return at least one line. No line break is printable, and that is quicker to test."""
    return [text] if text.isprintable() else text.splitlines()


def _with_breaks_of(text: str, answered: Iterator[tuple[str, str]]) -> str:
    """Take a line and its answer for each line of the text."""
    pairs = zip(text.splitlines(keepends=True) or [""], answered, strict=False)
    return "".join([answer + ended[len(line) :] for ended, (line, answer) in pairs])


def _strings(batch: Iterable[Tokens], *, lists_too: bool) -> list[str]:
    if isinstance(batch, str):
        raise TypeError("a batch is a list of texts, not one string")
    texts = []
    for item in batch:
        if isinstance(item, str):
            texts.append(item)
        elif lists_too and isinstance(item, list | tuple):
            texts.append(" ".join(item))
        else:
            raise TypeError(f"text {len(texts) + 1} is of type {type(item).__name__}, not str")
    return texts


def _absolute(path: StrPath | None) -> str | None:
    """A later process must find the same file, wherever Python has moved meanwhile."""
    if path is None:
        return None
    path = os.fspath(path)
    return path if path.startswith("gs://") else os.path.join(os.getcwd(), path)


def _analyser(model: StrPath | None) -> StrPath | None:
    """What is no file may be the name of an embedded model."""
    return _absolute(model) if model is not None and os.path.isfile(model) else model
