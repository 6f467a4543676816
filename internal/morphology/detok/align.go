package detok

import (
	"slices"

	"github.com/wasl-nlp/wasl/internal/morphology/scheme"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

// A Learner counts a table's entries in the output of any segmenter, given beside the text that it came from.
type Learner struct {
	scheme scheme.Scheme
	counts map[[2]string]int64

	Words  int64 // in the segmented text
	Split  int64 // those that have clitics
	Paired int64 // those that were found in the original
}

// NewLearner returns a Learner for tokens that are marked as the scheme marks them.
func NewLearner(s scheme.Scheme) *Learner {
	return &Learner{scheme: s, counts: map[[2]string]int64{}}
}

// Add counts the words of a segmented line, and returns how many of them the original line lacks.
// The lines need not split punctuation and numbers alike.
func (l *Learner) Add(segmented, original string) (unpaired int) {
	var tokens, letters []string
	for rest := singleSpaced(segmented); rest != ""; {
		var w word
		w, rest = nextWord(l.scheme, rest)
		if !w.whole() {
			l.Split++
		}
		tokens, letters = append(tokens, w.tokens), append(letters, piecesOf(l.scheme, w).concatenated())
	}
	surfaces := arabic.Tokens(arabic.StripMarks(original))
	pairs := align(letters, surfaces)
	for _, pair := range pairs {
		l.counts[[2]string{tokens[pair[0]], surfaces[pair[1]]}]++
	}
	l.Words += int64(len(tokens))
	l.Paired += int64(len(pairs))
	return len(tokens) - len(pairs)
}

// Entries returns the table, as Sum leaves it.
func (l *Learner) Entries() []Entry {
	entries := make([]Entry, 0, len(l.counts))
	for pair, count := range l.counts {
		entries = append(entries, Entry{pair[0], pair[1], count})
	}
	return Sum(entries)
}

// lookAhead is how many words of either line may be skipped to find the next pair.
const lookAhead = 12

// align pairs words in order, skipping as few as it can after each pair.
func align(joined, surfaces []string) (pairs [][2]int) {
	for i, j := 0, 0; i < len(joined) && j < len(surfaces); i, j = i+1, j+1 {
		if di, dj, ok := nextPair(joined[i:], surfaces[j:]); ok {
			i, j = i+di, j+dj
			pairs = append(pairs, [2]int{i, j})
		}
	}
	return pairs
}

func nextPair(joined, surfaces []string) (i, j int, ok bool) {
	for skipped := range lookAhead + 1 {
		for i := max(0, skipped-len(surfaces)+1); i <= skipped && i < len(joined); i++ {
			if j := skipped - i; sameWord(joined[i], surfaces[j]) {
				return i, j, true
			}
		}
	}
	return 0, 0, false
}

// sameWord reports whether two spellings can be of one word: segmenters add, drop and respell
// only weak letters, hamzas, feminine endings and doubled letters.
func sameWord(a, b string) bool {
	return a == b || arabic.IsWord(b) && slices.Equal(skeleton(a), skeleton(b))
}

func skeleton(word string) []rune {
	var strong []rune
	for _, r := range word {
		switch arabic.ReduceLetter(r) {
		case 'ا', 'و', 'ي', 'ء', 'ؤ', 'ئ', 'ة', 'ت', 'ه', 'ن', '+':
		default:
			if !arabic.IsMark(r) {
				strong = append(strong, r)
			}
		}
	}
	return slices.Compact(strong)
}
