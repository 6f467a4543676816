import math
import random
from pathlib import Path

import pytest
from conftest import LINES, TOKENS, WORDS, command

import wasl

BREAKS = ["\n", "\r\n", "\r", "\v", "\f", "\x1c", "\x1d", "\x1e", "\x85", "\u2028", "\u2029", "\n\r", "\r\r\n", "\n\n"]


def test_answers_are_the_commands(built: wasl.Build, model: Path) -> None:
    tokens = command("segment", "--scheme", "D3", lines=LINES)
    words = command("detok", "--scheme", "D3", "--build", built.path, lines=tokens)
    scores = [float(line.split()[0]) for line in command("lm", "score", "--model", model, lines=tokens)]
    segmenter, detokenizer, lm = wasl.Segmenter("D3"), wasl.Detokenizer("D3", build=built), wasl.LanguageModel(model)
    assert segmenter.segment_batch(iter(LINES)) == [segmenter.segment(line) for line in LINES] == tokens
    assert detokenizer.detokenize_batch(tokens) == [detokenizer.detokenize(line.split()) for line in tokens] == words
    assert lm.score_batch(tokens) == [lm.score(line.split()) for line in tokens] == scores


def test_options_reach_the_program() -> None:
    assert wasl.Segmenter().segment(WORDS) == "و+ ل+ اللجنة مكتبة +ها"
    assert wasl.Segmenter("D3", markers="camel").segment("مكتبتها") == "مكتبة_+ها"
    assert wasl.Segmenter("UT", norm="red", buckwalter=True).segment("إلى") == "Aly"
    assert wasl.Detokenizer("D3", method="C").detokenize("مكتبة +ها") == "مكتبةها"
    assert wasl.Detokenizer("D3", punctuation=True).detokenize(f"{TOKENS} .") == f"{WORDS}."


def test_every_kind_of_line_break_stays() -> None:
    segmenter, detokenizer, generator = wasl.Segmenter("D3"), wasl.Detokenizer("D3"), random.Random(1)
    layouts = ["".join(generator.choices([*BREAKS, *["{0}\n"] * 5], k=generator.randrange(5))) for _ in range(300)]
    layouts += [f"{{0}}{line_break}{{0}}" for line_break in BREAKS] + ["", "{0}"]
    words, tokens = ([layout.format(line) for layout in layouts] for line in (WORDS, TOKENS))
    assert segmenter.segment_batch(words) == [segmenter.segment(text) for text in words] == tokens
    assert detokenizer.detokenize_batch(tokens) == words


def test_empty_input() -> None:
    segmenter = wasl.Segmenter("D3")
    assert segmenter.segment_batch([]) == []
    assert segmenter.segment_batch(["", " \t", "\n", WORDS, ""]) == ["", "", "\n", TOKENS, ""]


@pytest.mark.parametrize("text", ["BZh91AY&SY", "PK\x03\x04", '{"text": "كتب"}', "<DOC>", "%PDF-1.4", "\0\0", "\ufeff"])
def test_a_first_text_is_not_taken_for_a_kind_of_file(text: str) -> None:
    later = wasl.Segmenter("D3").segment_batch([WORDS, text, WORDS])
    assert wasl.Segmenter("D3").segment_batch([text, WORDS]) == [later[1], TOKENS]


def test_more_than_the_pipes_hold() -> None:
    segmenter = wasl.Segmenter("D3")
    assert segmenter.segment_batch([WORDS] * 100_000) == [TOKENS] * 100_000
    assert segmenter.segment(" ".join([WORDS] * 100_000)) == " ".join([TOKENS] * 100_000)


@pytest.mark.filterwarnings("ignore:.*sum to")
def test_scores_of_a_small_model(tmp_path: Path) -> None:
    path = tmp_path / "model.arpa"
    path.write_text("\\data\\\nngram 1=4\n\n\\1-grams:\n-3\t<unk>\n-99\t<s>\n-0.5\t</s>\n-1\ta\n\n\\end\\\n")
    lm = wasl.LanguageModel(path)
    assert lm.score_batch(["a", "a\n", "a b", "", [], "a\r\na"]) == [-1.5, -1.5, -4.5, -0.5, -0.5, -3]
    assert lm.perplexity("a b") == pytest.approx(10**1.5)
    without_end = wasl.LanguageModel(path, eos=False)
    assert without_end.score("a") == -1
    assert math.isnan(without_end.perplexity(""))


def test_wrong_options_are_refused_at_once(tmp_path: Path) -> None:
    with pytest.raises(wasl.WaslError, match='^unknown scheme "D9": use one of') as refusal:
        wasl.Segmenter("D9")
    assert refusal.value.exit_code == 2
    with pytest.raises(wasl.WaslError, match="absent.arpa"):
        wasl.LanguageModel(tmp_path / "absent.arpa")
    with pytest.raises(wasl.WaslError, match="no finished build"):
        wasl.Detokenizer(build=tmp_path)
    with pytest.raises(ValueError, match="conllu"):
        wasl.Segmenter(format="conllu")  # type: ignore[arg-type]


def test_bad_text_is_refused_and_the_next_call_works() -> None:
    segmenter = wasl.Segmenter("D3")
    assert segmenter.segment(WORDS) == TOKENS
    with pytest.raises(wasl.WaslError, match="^line 2: a word is longer than the limit"):
        segmenter.segment_batch([WORDS, "ب" * 40_000] + [WORDS] * 100_000)
    with pytest.raises(UnicodeEncodeError):
        segmenter.segment("\ud800")
    with pytest.raises(TypeError, match="text 2 is of type NoneType"):
        segmenter.segment_batch([WORDS, None])  # type: ignore[list-item]
    with pytest.raises(TypeError, match="not one string"):
        segmenter.segment_batch(WORDS)
    assert segmenter.segment(WORDS) == TOKENS


def test_warnings_are_pythons() -> None:
    with pytest.warns(wasl.WaslWarning, match="segmented"):
        wasl.Segmenter("D3").segment_batch([TOKENS] * 10_000)
