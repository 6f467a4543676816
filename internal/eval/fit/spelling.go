package fit

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/wasl-nlp/wasl/internal/morphology/scheme"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

// A respelling is something that preparing a text does to its tokens.
type respelling struct {
	feature string
	apply   func(string) string
}

var respellings = []respelling{
	{"diacritics or tatweel", arabic.StripMarks},
	{"a hamza on alif or an alif maqsura", arabic.Reduce},
	{"punctuation attached", trimPunctuation},
	{"capital letters", strings.ToLower},
	{"presentation forms or decomposed letters", norm.NFKC.String},
}

func trimPunctuation(token string) string {
	if trimmed := strings.TrimFunc(token, unicode.IsPunct); trimmed != "" {
		return trimmed
	}
	return token
}

// mismatches says how the sample's tokens differ from the model's.
func (c *Check) mismatches() (found []string) {
	if mismatch := c.segmentation(); mismatch != "" {
		found = append(found, mismatch)
	}
	for _, r := range respellings {
		having := func(token string) bool { return r.apply(token) != token }
		mended := c.count(func(token string) bool {
			return having(token) && !c.knows(token) && c.knows(r.apply(token))
		})
		known := c.count(func(token string) bool { return having(token) && c.knows(token) })
		// A model whose own text had the feature knows a fair share of such tokens.
		if mended.share() >= 0.01 && 10*known.tokens < mended.tokens {
			found = append(found, fmt.Sprintf("%.0f%% of the tokens, such as %q, are unknown only because they have %s",
				100*mended.share(), mended.example, r.feature))
		}
	}
	unreduced := c.count(func(token string) bool { return arabic.Reduce(token) != token })
	if unreduced.tokens == 0 && c.count(arabic.IsWord).tokens >= 100 && (c.isCommon("إلى") || c.isCommon("على")) {
		found = append(found, "the text has no hamza on alif and no alif maqsura, but the model's had them")
	}
	return found
}

// A tally is the sampled tokens of some kind.
type tally struct {
	tokens, of int64
	example    string // the most frequent
}

func (t tally) share() float64 { return float64(t.tokens) / float64(max(t.of, 1)) }

func (c *Check) count(is func(token string) bool) (t tally) {
	for token, count := range c.sample {
		t.of += count
		if !is(token) {
			continue
		}
		t.tokens += count
		if best := c.sample[t.example]; count > best || count == best && token < t.example {
			t.example = token
		}
	}
	return t
}

// isCommon tells the words that a model's text was full of from its strays.
func (c *Check) isCommon(word string) bool { return c.knows(word) && c.unigram(word) > -4 }

// commonClitics are frequent in any text of a scheme that splits them off.
var commonClitics = []string{"و+", "ال+", "ب+", "ل+", "ف+", "+ه", "+ها", "+هم", "+P:3MS", "+P:3FS"}

// clitics returns the common clitics that are tokens of the model.
func (c *Check) clitics() []string {
	return slices.DeleteFunc(slices.Clone(commonClitics), func(clitic string) bool { return !c.isCommon(clitic) })
}

// segmentation says how the sample's clitics differ from the model's, if they do.
func (c *Check) segmentation() string {
	marked := c.count(hasMarker)
	unknown := c.count(func(token string) bool { return hasMarker(token) && !c.knows(token) })
	if 10*unknown.tokens > marked.tokens && unknown.share() >= 0.005 {
		return fmt.Sprintf("the text is segmented otherwise than the model's was, which has no %q", unknown.example)
	}
	for _, clitic := range c.clitics() {
		if c.sample[clitic] > 0 {
			continue
		}
		attached := c.count(func(token string) bool { return c.isAttached(clitic, token) })
		if marked.tokens == 0 && (attached.tokens > 0 || c.count(arabic.IsWord).tokens >= 30) {
			return fmt.Sprintf("the text is not segmented, but the model has tokens such as %q", clitic)
		}
		if attached.tokens >= 2 && attached.share() >= 0.002 {
			return fmt.Sprintf("the text is segmented less than the model's was, which splits %q off words such as %q",
				clitic, attached.example)
		}
	}
	return ""
}

// hasMarker is also true of a word whose pieces are joined by markers, as CAMeL and Farasa write it.
func hasMarker(token string) bool {
	kind, _ := scheme.Classify(token)
	return kind != scheme.Plain || strings.Contains(token, "+") && strings.ContainsFunc(token, arabic.IsLetter)
}

// isAttached reports whether an unknown token is a known one with a clitic on it.
func (c *Check) isAttached(clitic, token string) bool {
	kind, letters := scheme.Classify(clitic)
	base, ok := strings.CutPrefix(token, letters)
	if kind == scheme.Enclitic {
		if pronoun, isFeatures := scheme.PronounOf(letters); isFeatures {
			letters = pronoun
		}
		base, ok = strings.CutSuffix(token, letters)
	}
	return ok && arabic.Len(base) >= 2 && c.knows(base) && !c.knows(token)
}
