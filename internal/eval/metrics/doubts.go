package metrics

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

// sampleSegments is how many segments, evenly spread, are enough to find a mistake by.
const sampleSegments = 200

// Doubts lists the signs that a translation's scores would measure a mistake in preparing
// it or the reference, not its quality. Both have the same number of segments.
func (o Options) Doubts(reference, translation []string) (doubts []string) {
	theirs, ours := profileOf(reference), profileOf(translation)
	switch {
	case 2*ours.lines < theirs.lines:
		return []string{"most of its lines are empty"}
	case ours.lines > 0 && theirs.lines > 0 && ours.isArabic() != theirs.isArabic():
		return []string{"it is not in the script of the reference: check that neither is the source, or in Buckwalter"}
	}
	if ours.leftover != "" && theirs.leftover == "" {
		doubts = append(doubts, fmt.Sprintf("it still has a decoder's marks, as in %q: remove them", ours.leftover))
	}
	if doubt := alignmentDoubt(reference, translation); doubt != "" {
		doubts = append(doubts, doubt)
	}
	return append(doubts, o.spellingDoubts(theirs, ours)...)
}

func (o Options) spellingDoubts(theirs, ours profile) (doubts []string) {
	// onOneSide reports whether a share of one side's words has what nearly none of the other's have.
	onOneSide := func(a, b int, share float64) bool {
		const fewest = 3
		more, fewer, words := max(a, b), min(a, b), max(ours.words, theirs.words)
		return more >= fewest && float64(more) > share*float64(words) && 10*fewer < more
	}
	if o.Norm == "" && onOneSide(ours.vowelled, theirs.vowelled, 0.2) {
		doubts = append(doubts, "only one of it and the reference has vowel marks: --norm raw ignores them")
	}
	if o.Norm != arabic.Reduced && onOneSide(ours.hamzas, theirs.hamzas, 0.05) {
		doubts = append(doubts, "only one of it and the reference writes hamzas on alif: --norm red ignores them")
	}
	if !o.Lowercase && onOneSide(ours.capitals, theirs.capitals, 0.02) {
		doubts = append(doubts, "only one of it and the reference has capitals: --lowercase ignores them")
	}
	if o.Tokenizer != TokenizerIntl && onOneSide(ours.looseMarks, theirs.looseMarks, 0.02) {
		doubts = append(doubts, "only one of it and the reference has its punctuation split off: "+
			"join it with wasl detok --punctuation, or give --tokenize intl")
	}
	return doubts
}

// A profile counts the kinds of word in a sample of a text.
type profile struct {
	lines, words, arabic, latin            int
	vowelled, hamzas, capitals, looseMarks int
	leftover                               string
}

// leftovers are what subword models, decoders and Moses's escaping leave in their output.
var leftovers = []string{"@@", "▁", "<s>", "</s>", "<pad>", "<eos>", "|||", "&apos;", "@-@"}

func sampleOf(segments int) (indexes []int) {
	for i := 0; i < segments; i += 1 + segments/sampleSegments {
		indexes = append(indexes, i)
	}
	return indexes
}

func profileOf(segments []string) (p profile) {
	for _, i := range sampleOf(len(segments)) {
		words := fields(segments[i])
		p.lines += min(len(words), 1)
		for _, word := range words {
			p.add(word)
		}
	}
	return p
}

func (p *profile) add(word string) {
	count := func(kind *int, has bool) {
		if has {
			*kind++
		}
	}
	p.words++
	count(&p.arabic, strings.ContainsFunc(word, arabic.IsLetter))
	count(&p.latin, strings.ContainsFunc(word, isLatinLetter))
	count(&p.vowelled, strings.ContainsFunc(word, arabic.IsMark))
	count(&p.hamzas, strings.ContainsAny(word, "أإآ"))
	count(&p.capitals, strings.ContainsFunc(word, unicode.IsUpper))
	count(&p.looseMarks, slices.Contains([]string{".", ",", "،", "؟", "?"}, word))
	isInWord := func(mark string) bool { return strings.Contains(word, mark) }
	if p.leftover == "" && slices.ContainsFunc(leftovers, isInWord) {
		p.leftover = word
	}
}

func isLatinLetter(r rune) bool { return r < unicode.MaxASCII && unicode.IsLetter(r) }

func (p profile) isArabic() bool { return p.arabic > p.latin }

// IsArabic reports whether a text has more words in Arabic letters than in Latin ones.
func IsArabic(segments []string) bool { return profileOf(segments).isArabic() }

// alignmentDoubt compares each line with its own reference, with the neighbouring ones, and with a distant one.
func alignmentDoubt(reference, translation []string) string {
	const fewestShifted, fewestToJudge = 3, 10
	n, shifted, firstShifted := len(reference), 0, 0
	var own, distant float64
	sample := sampleOf(n)
	for _, i := range sample {
		words := plainWords(translation[i])
		overlapWith := func(j int) float64 { return overlap(words, plainWords(reference[j%n])) }
		here := overlapWith(i)
		own, distant = own+here, distant+overlapWith(i+n/2)
		if beside := max(overlapWith(i+1), overlapWith(i+n-1)); beside > 0.3 && beside > 2*here {
			if shifted == 0 {
				firstShifted = i + 1
			}
			shifted++
		}
	}
	switch {
	case shifted >= fewestShifted && 10*shifted > len(sample):
		return fmt.Sprintf("from about line %d, its lines fit the neighbouring lines of the reference better than "+
			"their own: look for a lost or an added line", firstShifted)
	case n >= fewestToJudge && own <= 1.2*distant:
		return "its lines fit their references no better than other lines do: check that it is of this test set, " +
			"in order"
	}
	return ""
}

func plainWords(segment string) map[string]bool {
	words := map[string]bool{}
	plain := strings.ToLower(arabic.Reduce(arabic.StripMarks(segment)))
	isBetweenWords := func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }
	for word := range strings.FieldsFuncSeq(plain, isBetweenWords) {
		words[word] = true
	}
	return words
}

// overlap is Dice's coefficient.
func overlap(a, b map[string]bool) float64 {
	shared := 0
	for word := range a {
		if b[word] {
			shared++
		}
	}
	return 2 * float64(shared) / float64(max(len(a)+len(b), 1))
}
