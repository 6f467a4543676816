package experiment

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/wasl-nlp/wasl/internal/eval/metrics"
)

// answer says which row is best by BLEU on a test, as far as the data can tell.
func answer(test string, rows []row, bleu metrics.Comparison) string {
	var ranked []int
	for i, r := range rows {
		if !r.isOracle {
			ranked = append(ranked, i)
		}
	}
	score := func(i int) float64 { return bleu.Results[i].Score }
	slices.SortStableFunc(ranked, func(a, b int) int { return cmp.Compare(score(b), score(a)) })
	best := ranked[0]
	if len(ranked) == 1 {
		return fmt.Sprintf("On %s, %s scores %.2f BLEU, and there is nothing to compare it with.",
			test, rows[best].name, score(best))
	}

	apart := bleu.Apart(ranked, significance)
	var beaten, tied []string
	for _, other := range ranked[1:] {
		if apart[[2]int{best, other}] {
			beaten = append(beaten, rows[other].name)
		} else {
			tied = append(tied, rows[other].name)
		}
	}
	switch {
	case len(apart) == 0:
		return fmt.Sprintf("On %s, the data cannot tell the systems apart: chance could explain the %.2f BLEU "+
			"between the highest and the lowest.", test, score(best)-score(ranked[len(ranked)-1]))
	case beaten == nil:
		return fmt.Sprintf("On %s, %s scores highest, but the data cannot tell it from any other.",
			test, rows[best].name)
	case tied == nil:
		return fmt.Sprintf("On %s, %s is best, %.2f BLEU above %s.",
			test, rows[best].name, score(best)-score(ranked[1]), rows[ranked[1]].name)
	}
	return fmt.Sprintf("On %s, %s scores highest and beats %s, but the data cannot tell it from %s.",
		test, rows[best].name, list(beaten, "and"), list(tied, "or"))
}

// list joins names as a sentence does, with semicolons if the names have commas.
func list(names []string, conjunction string) string {
	last, separator := len(names)-1, ", "
	if last == 0 {
		return names[0]
	}
	if strings.Contains(strings.Join(names, ""), ",") {
		separator, conjunction = "; ", "; "+conjunction
	} else {
		conjunction = " " + conjunction
	}
	return strings.Join(names[:last], separator) + conjunction + " " + names[last]
}
