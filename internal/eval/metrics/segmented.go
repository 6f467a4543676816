package metrics

import (
	"strings"

	"github.com/wasl-nlp/wasl/internal/morphology/scheme"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

// CountSegmented returns how many segments have a token that a segmenter
// marked, and the first such token. Matching clitics inflates every score.
func CountSegmented(segments []string) (count int, example string) {
	for _, segment := range segments {
		if !strings.Contains(segment, "+") && !strings.Contains(segment, "_") {
			continue
		}
		for token := range strings.FieldsSeq(segment) {
			if isMarked(token) {
				count++
				if count == 1 {
					example = token
				}
				break
			}
		}
	}
	return count, example
}

// isMarked knows و+ and +ها, the و+_كتاب of CAMeL Tools, the و+كتاب of Farasa, and و_proclitic.
func isMarked(token string) bool {
	if kind, _ := scheme.Classify(token); kind != scheme.Plain {
		return true
	}
	if kind, _ := (scheme.Scheme{Parts: true}).Classify(token); kind != scheme.Plain {
		return true
	}
	before, after, found := strings.Cut(strings.ReplaceAll(token, "_", ""), "+")
	return found && arabic.IsWord(before) && arabic.IsWord(strings.ReplaceAll(after, "+", ""))
}
