package build_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/wasl-nlp/wasl/io/ngramtable"
	"github.com/wasl-nlp/wasl/pipelines/build"
)

// logWeights holds the log10 probability and back-off of each n-gram.
type logWeights map[string][2]float64

func TestModelsEqualThoseRecordedFromLmplz(t *testing.T) {
	for _, test := range []struct {
		name, text string
		order      int
		prune      []uint64
	}{
		{"grammar", "grammar.txt", 4, nil},
		{"news", "news.txt", 3, nil},
		{"pruned", "grammar.txt", 4, []uint64{0, 0, 1, 2}},
		{"tiny", "tiny.txt", 3, nil},
	} {
		t.Run(test.name, func(t *testing.T) {
			recorded := func(name string) string { return filepath.Join("testdata", "lmplz", name) }
			config := build.LMConfig{Inputs: []string{recorded(test.text)}, Order: test.order}
			config.Prune, config.Table = test.prune, filepath.Join(t.TempDir(), "table")
			result := must(build.RunLM(t.Context(), config))

			discounts := readDiscounts(recorded(test.name + ".discounts"))
			if diff := cmp.Diff(discounts, result.Discounts, cmpopts.EquateApprox(0, 1e-5)); diff != "" {
				t.Errorf("discounts (-lmplz +ours):\n%s", diff)
			}
			ours, theirs := readTable(t, config.Table), readARPA(recorded(test.name+".arpa"))
			ours["<s>"] = [2]float64{0, ours["<s>"][1]} // lmplz writes 0 for the probability that is never used
			if diff := cmp.Diff(theirs, ours, cmpopts.EquateApprox(0, 2e-6)); diff != "" {
				t.Errorf("weights (-lmplz +ours):\n%s", diff)
			}
			if test.prune == nil {
				adjusted := adjustedCounts(string(must(os.ReadFile(recorded(test.text)))), test.order)
				checkAdjustedCounts(t, "lmplz", theirs, discounts, adjusted)
				checkAdjustedCounts(t, "ours", ours, discounts, adjusted)
			}
		})
	}
}

// adjustedCounts follows the definition: the number of different words before an n-gram, or its plain count if it is
// of the highest order or starts a sentence.
func adjustedCounts(text string, order int) map[string]int {
	adjusted, seen := map[string]int{}, map[string]bool{}
	for line := range strings.Lines(text) {
		words := slices.Concat([]string{"<s>"}, strings.Fields(line), []string{"</s>"})
		for start := range words {
			for end := start + 1; end <= min(start+order, len(words)); end++ {
				extended := strings.Join(words[max(start-1, 0):end], " ")
				if start == 0 || end-start == order || !seen[extended] {
					adjusted[strings.Join(words[start:end], " ")]++
				}
				seen[extended] = seen[extended] || start > 0
			}
		}
	}
	delete(adjusted, "<s>")
	return adjusted
}

// checkAdjustedCounts solves p(w|c) = (count − discount) / total(c) + backoff(c)·p(w|c′) for each n-gram's count,
// which no output states.
func checkAdjustedCounts(t *testing.T, name string, model logWeights, discounts [][3]float64, want map[string]int) {
	t.Helper()
	contextOf := func(gram string) string { return gram[:max(strings.LastIndex(gram, " "), 0)] }
	totals := map[string]int{}
	for gram, count := range want {
		totals[contextOf(gram)] += count
	}
	for gram, count := range want {
		_, lower, ok := strings.Cut(gram, " ")
		if !ok {
			continue // a model does not state the unigrams' back-off
		}
		context := contextOf(gram)
		own := math.Pow(10, model[gram][0]) - math.Pow(10, model[context][1]+model[lower][0])
		got := own*float64(totals[context]) + discounts[strings.Count(gram, " ")][min(count, 3)-1]
		if math.Abs(got-float64(count)) > 1e-3 {
			t.Errorf("%s: %q has the adjusted count %.3f, want %d", name, gram, got, count)
		}
	}
}

func readTable(t *testing.T, dir string) logWeights {
	weights := logWeights{}
	must(ngramtable.Read(t.Context(), dir, func(rows []ngramtable.Row) error {
		for _, row := range rows {
			weights[strings.Clone(row.Text)] = [2]float64{float64(row.LogProb), float64(row.Backoff)}
		}
		return nil
	}))
	return weights
}

func readARPA(path string) logWeights {
	weights := logWeights{}
	for line := range strings.Lines(string(must(os.ReadFile(path)))) {
		if fields := strings.Split(strings.TrimSpace(line), "\t"); len(fields) > 1 {
			fields = append(fields, "0") // the highest order has no back-off
			weights[fields[1]] = [2]float64{
				must(strconv.ParseFloat(fields[0], 64)), must(strconv.ParseFloat(fields[2], 64)),
			}
		}
	}
	return weights
}

func readDiscounts(path string) (discounts [][3]float64) {
	for line := range strings.Lines(string(must(os.ReadFile(path)))) {
		var d [3]float64
		must(fmt.Sscanf(line[strings.Index(line, "D1="):], "D1=%f D2=%f D3+=%f", &d[0], &d[1], &d[2]))
		discounts = append(discounts, d)
	}
	return discounts
}
