package detok

import (
	"iter"
	"strings"

	"github.com/wasl-nlp/wasl/internal/morphology/scheme"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

// A word is the tokens that are to be joined. They are slices of one string, so that the usual case,
// a hit in the table, copies nothing.
type word struct {
	tokens     string // all of them, with a space between two
	proclitics string
	base       string // without its class; empty in ل+ +ه
	enclitics  string
}

// clitics yields the texts of space-separated tokens.
func clitics(s scheme.Scheme, tokens string) iter.Seq[string] {
	return func(yield func(string) bool) {
		for token, rest := "", tokens; rest != ""; {
			token, rest, _ = strings.Cut(rest, " ")
			if _, text := s.Classify(token); !yield(text) {
				return
			}
		}
	}
}

func (w word) whole() bool { return w.proclitics == "" && w.enclitics == "" }

// simplePrefix returns the proclitics of a word that no rule or repair would touch. That is most words,
// so they are told by a switch and kept away from the table's maps.
func (w word) simplePrefix() (prefix string, ok bool) {
	if w.base == "" || w.enclitics != "" {
		return "", false
	}
	switch w.proclitics {
	case "":
		return "", true
	case "ال+", "و+", "ف+", "ب+", "ك+", "س+":
		return w.proclitics[:len(w.proclitics)-1], true
	case "و+ ال+":
		return "وال", true
	case "ب+ ال+":
		return "بال", true
	}
	return "", false
}

// stranded reports whether the word is clitics with nothing to lean on.
func (w word) stranded() bool { return w.base == "" && (w.proclitics == "" || w.enclitics == "") }

// nextWord takes the first word from a line whose tokens are separated by single spaces.
// A clitic never joins punctuation, and an enclitic joins only Arabic letters.
func nextWord(s scheme.Scheme, line string) (w word, rest string) {
	end, encliticsStart := 0, -1
	for start := 0; start < len(line); start = end + 1 {
		// Most words end here, and the next byte tells so.
		if w.base != "" && !s.Parts && line[start] != '+' {
			break
		}
		token := line[start:]
		if space := strings.IndexByte(token, ' '); space >= 0 {
			token = token[:space]
		}
		kind, text := scheme.Plain, token
		if s.Parts || token != "" && (token[0] == '+' || token[len(token)-1] == '+') {
			kind, text = s.Classify(token)
		}
		if start > 0 && !w.accepts(kind, text) {
			break
		}
		end = start + len(token)
		switch kind {
		case scheme.Proclitic:
			w.proclitics = line[:end]
		case scheme.Plain:
			w.base = text
		case scheme.Enclitic:
			if encliticsStart < 0 {
				encliticsStart = start
			}
			w.enclitics = line[encliticsStart:end]
		}
	}
	w.tokens = line[:end]
	return w, line[min(end+1, len(line)):]
}

// accepts reports whether a token continues the word.
func (w *word) accepts(kind scheme.Kind, text string) bool {
	if kind == scheme.Enclitic {
		return w.base == "" || arabic.IsWord(arabic.Last(w.base, 1))
	}
	return w.base == "" && w.enclitics == "" && (arabic.IsWord(arabic.Last(text, 1)) || !arabic.IsPunctuation(text))
}

// Words splits a line into the tokens of each word.
func Words(s scheme.Scheme, line string) []string {
	var words []string
	for rest := singleSpaced(line); rest != ""; {
		var w word
		w, rest = nextWord(s, rest)
		words = append(words, w.tokens)
	}
	return words
}
