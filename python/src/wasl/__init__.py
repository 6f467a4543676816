"""Segment Arabic text, join it again, and build and query n-gram language models.

    >>> import wasl
    >>> wasl.Segmenter(scheme="D3").segment("وللجنة مكتبتها")
    'و+ ل+ ال+ لجنة مكتبة +ها'

The work is done by the program `wasl`, which is installed with this package.
"""

from wasl._build import Build, build
from wasl._errors import WaslError, WaslWarning
from wasl._text import Detokenizer, LanguageModel, Segmenter

__all__ = ["Build", "Detokenizer", "LanguageModel", "Segmenter", "WaslError", "WaslWarning", "build"]
