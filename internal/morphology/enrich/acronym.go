package enrich

import "strings"

// inAcronym reports whether line[i] stands in a run of Latin letters that are spelt out.
func inAcronym(line []*Word, i int) bool {
	for j := max(0, i-2); j < min(len(line), i+3); j++ {
		between := line[(i+j)/2]
		if j != i && line[j].role == letterName && (j == i-1 || j == i+1 || between.letter) {
			return true
		}
	}
	return false
}

// isLetterName lists the Latin letters whose names start with alif.
func isLetterName(word string) bool {
	switch word {
	case "إيه", "إي", "إف", "إتش", "آي", "إل", "إم", "إن", "آر", "إس", "إكس":
		return true
	}
	return false
}

func mayBeLetterName(reduced string) bool {
	rest, ok := strings.CutPrefix(reduced, "ا")
	return ok && (isLetterName("إ"+rest) || isLetterName("آ"+rest))
}
