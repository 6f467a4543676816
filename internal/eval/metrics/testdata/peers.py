"""Scores the cases on standard input with sacreBLEU or NLTK, for peers_test.go."""

import json
import sys
from typing import Any


def sacrebleu_score(case: dict[str, Any]) -> dict[str, Any]:
    from sacrebleu.metrics import BLEU, CHRF, TER

    metric = {
        "bleu": lambda: BLEU(
            tokenize=case["Tokenizer"], lowercase=case["Lowercase"], force=True, effective_order=case["SentenceLevel"]
        ),
        "chrf": lambda: CHRF(lowercase=case["Lowercase"]),
        "chrf++": lambda: CHRF(lowercase=case["Lowercase"], word_order=2),
        "ter": TER,
    }[case["Metric"]]()
    if case["SentenceLevel"]:
        score = metric.sentence_score(case["Hypotheses"][0], [text[0] for text in case["References"]]).score
    else:
        score = metric.corpus_score(case["Hypotheses"], case["References"]).score
    return {"Score": score, "Signature": str(metric.get_signature()).split("|version:")[0]}


class NoSynonyms:
    def synsets(self, word: str) -> list[Any]:
        return []


def nltk_score(case: dict[str, Any]) -> dict[str, Any]:
    from nltk.stem.snowball import EnglishStemmer
    from nltk.translate.meteor_score import meteor_score

    stemmer = EnglishStemmer()
    if case["ExactOnly"]:
        stemmer.stem = str
    references = [translation[0].split() for translation in case["References"]]
    score = meteor_score(references, case["Hypotheses"][0].split(), stemmer=stemmer, wordnet=NoSynonyms())
    return {"Score": 100 * score}


json.dump([(nltk_score if c["Metric"] == "meteor" else sacrebleu_score)(c) for c in json.load(sys.stdin)], sys.stdout)
