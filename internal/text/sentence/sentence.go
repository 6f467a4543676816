// Package sentence splits paragraphs of Arabic, or of English, into sentences.
package sentence

import (
	"bytes"
	"iter"
	"slices"
	"unicode"
	"unicode/utf8"
)

const (
	terminators = ".!?؟۔…"
	closers     = `"')]}»”’`
)

// Abbreviations of more than one letter that a name or a number follows.
var abbreviations = []string{
	"اه", "تح", "مج", "Mr", "Mrs", "Ms", "Dr", "Prof", "St", "Gen", "Sen", "Rep", "No", "vs", "pp", "Vol", "Fig",
}

// Split yields the sentences of a paragraph whose words are parted by single
// spaces. It cuts only at a space, so joining the sentences with spaces gives
// the paragraph back.
func Split(paragraph []byte) iter.Seq[[]byte] {
	return func(yield func([]byte) bool) {
		start, position, hasLetters := 0, 0, false
		var previous []byte
		for word := range bytes.SplitSeq(paragraph, []byte(" ")) {
			// A sentence has a letter, so the number of a list item is none.
			if hasLetters && endsSentence(previous) && startsSentence(word) {
				if !yield(paragraph[start : position-1]) {
					return
				}
				start, hasLetters = position, false
			}
			hasLetters = hasLetters || bytes.ContainsFunc(word, unicode.IsLetter)
			position += len(word) + 1
			if len(bytes.Trim(word, closers)) > 0 {
				previous = word
			}
		}
		yield(paragraph[start:])
	}
}

func endsSentence(word []byte) bool {
	word = bytes.TrimRight(word, closers)
	stem := bytes.TrimRight(word, terminators)
	switch string(word[len(stem):]) {
	case "":
		return false
	case ".":
		return !isAbbreviation(stem)
	case "..", "...", "…": // Arabic writers put these between clauses
		return false
	}
	return true
}

// isAbbreviation recognises an initial (د), a row of them (ق.م) and a few more.
func isAbbreviation(stem []byte) bool {
	stem = bytes.TrimLeftFunc(stem, unicode.IsPunct)
	last := stem[bytes.LastIndexByte(stem, '.')+1:]
	if r, size := utf8.DecodeRune(last); size == len(last) && unicode.IsLetter(r) {
		return true
	}
	return slices.Contains(abbreviations, string(stem))
}

func startsSentence(word []byte) bool {
	first, _ := utf8.DecodeRune(word)
	return len(bytes.Trim(word, closers+terminators)) > 0 && !unicode.IsLower(first) && first != '،' && first != ','
}
