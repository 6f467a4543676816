package experiment

import (
	"context"
	"io"

	"github.com/wasl-nlp/wasl/io/parquetfile"
	"github.com/wasl-nlp/wasl/io/store"
)

var resultsFormat = parquetfile.Format{Name: "experiment's results", Version: 1}

func writeResults(ctx context.Context, path string, tables []Table) error {
	_, err := store.Write(ctx, path, func(w io.Writer) error {
		return parquetfile.Write(w, resultsFormat, nil, resultRows(tables))
	})
	return err
}

// A resultRow is one system's score by one metric. Its change and p are from the baseline, for which they are null.
type resultRow struct {
	Comparison string    `parquet:"comparison"`
	Test       string    `parquet:"test"`
	System     string    `parquet:"system"`
	Metric     string    `parquet:"metric"`
	Signature  string    `parquet:"signature"`
	Score      float64   `parquet:"score"`
	Low        float64   `parquet:"low"`
	High       float64   `parquet:"high"`
	Change     *float64  `parquet:"change"`
	ChangeLow  *float64  `parquet:"change_low"`
	ChangeHigh *float64  `parquet:"change_high"`
	P          *float64  `parquet:"p"`
	Runs       []float64 `parquet:"runs,list"`
}

func resultRows(tables []Table) (rows []resultRow) {
	for _, t := range tables {
		for metric, results := range t.Results {
			for system, r := range results {
				row := resultRow{
					Comparison: t.Comparison, Test: t.Test, System: r.System, Metric: r.Metric, Signature: r.Signature,
					Score: r.Score, Low: r.Interval[0], High: r.Interval[1], Runs: t.Runs[metric][system],
				}
				if d := r.Difference; d != nil {
					row.Change, row.ChangeLow, row.ChangeHigh, row.P = &d.Score, &d.Interval[0], &d.Interval[1], &d.P
				}
				rows = append(rows, row)
			}
		}
	}
	return rows
}
