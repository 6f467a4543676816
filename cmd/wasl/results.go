package main

import (
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/wasl-nlp/wasl/internal/eval/metrics"
)

// writeResults prints a row for each result and then each metric's signature, or JSON.
func writeResults(w io.Writer, results []metrics.Result, asJSON bool) error {
	if asJSON {
		encoder := json.NewEncoder(w)
		encoder.SetIndent("", "  ")
		return encoder.Encode(results)
	}
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	header := []string{"system", "metric", "score", "95% interval", "difference", "95% interval", "p"}
	columns := len(resultCells(results[len(results)-1]))
	fmt.Fprintln(table, strings.Join(header[:columns], "\t"))
	var signatures []string
	for _, result := range results {
		cells := append(resultCells(result), "-", "-", "-") // a baseline has no difference
		fmt.Fprintln(table, strings.Join(cells[:columns], "\t"))
		if signature := result.Metric + ":\t" + result.Signature; !slices.Contains(signatures, signature) {
			signatures = append(signatures, signature)
		}
	}
	fmt.Fprintf(table, "\n%s\n", strings.Join(signatures, "\n"))
	return table.Flush()
}

func resultCells(r metrics.Result) []string {
	cells := []string{r.System, r.Metric, fmt.Sprintf("%.2f", r.Score)}
	if r.Interval != nil {
		cells = append(cells, fmt.Sprintf("%.2f to %.2f", r.Interval[0], r.Interval[1]))
	}
	if d := r.Difference; d != nil {
		cells = append(cells, fmt.Sprintf("%+.2f", d.Score),
			fmt.Sprintf("%+.2f to %+.2f", d.Interval[0], d.Interval[1]), fmt.Sprintf("%.3f", d.P))
	}
	return cells
}
