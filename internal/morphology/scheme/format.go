package scheme

import (
	"bytes"
	"strings"

	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

// Format is a scheme and the way its tokens are printed.
type Format struct {
	Scheme     Scheme
	Style      Style
	Buckwalter bool
	Affixes    AffixSplitter // if Scheme.Affixes is set
}

// AffixSplitter cuts words by what it has learnt from a corpus.
type AffixSplitter interface {
	AppendTokens(dst []string, word string) []string
}

// AppendLine appends the tokens of a line's words to dst.
func (f *Format) AppendLine(dst []byte, words []*Word) []byte {
	for i, w := range words {
		if i > 0 {
			dst = append(dst, ' ')
		}
		start := len(dst)
		if f.Scheme.Affixes {
			dst = append(dst, strings.Join(f.Affixes.AppendTokens(nil, w.Surface), " ")...)
		} else {
			dst = f.Scheme.AppendText(dst, w)
		}
		if f.Buckwalter {
			dst = append(dst[:start], transliterate(dst[start:], w)...)
		}
		if f.Style == CAMeL {
			dst = append(dst[:start], bytes.ReplaceAll(dst[start:], []byte(" "), []byte("_"))...)
		}
	}
	return dst
}

// transliterate writes a word's tokens in Buckwalter, marking a base that was
// never Arabic. Such a base has no pronoun, so it is in the last token.
func transliterate(tokens []byte, w *Word) string {
	if !arabic.LooksLikeBuckwalter(w.Base) {
		return arabic.ToBuckwalter(string(tokens))
	}
	last := bytes.LastIndexByte(tokens, ' ') + 1
	return arabic.ToBuckwalter(string(tokens[:last])) + arabic.LatinMark + string(tokens[last:])
}

// AppendLemmas appends the lemmas of a line's tagged words to dst.
func AppendLemmas(dst []byte, words []*Word, buckwalter bool) []byte {
	for i, w := range words {
		if i > 0 {
			dst = append(dst, ' ')
		}
		if buckwalter {
			dst = append(dst, transliterate([]byte(w.Lemma), w)...)
		} else {
			dst = append(dst, w.Lemma...)
		}
	}
	return dst
}
