package main

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"log/slog"

	"github.com/wasl-nlp/wasl/internal/eval/metrics"
	"github.com/wasl-nlp/wasl/io/testset"
)

// sentenceScores is one system's score for each segment, by one metric.
type sentenceScores struct {
	System    string    `json:"system"`
	Metric    string    `json:"metric"`
	Scores    []float64 `json:"scores"`
	Signature string    `json:"signature"`
}

// scoreSentences returns the scores by metric, and then by system.
func scoreSentences(chosen []*metrics.Metric, references, systems testset.Texts) (all []sentenceScores, _ error) {
	for _, metric := range chosen {
		stats, err := metric.Collect(references.Segments(), systems.Segments()...)
		if err != nil {
			return nil, err
		}
		for i, system := range systems {
			scores := make([]float64, len(stats[i]))
			for segment := range scores {
				scores[segment] = metric.Score(stats[i][segment])
			}
			all = append(all, sentenceScores{system.Name, metric.Name(), scores, metric.Signature(len(references))})
		}
	}
	return all, nil
}

// writeSentenceScores prints JSON, or a tab-separated row for each segment of each system.
// The signatures go to the log, so that the rows are a plain table.
func writeSentenceScores(w io.Writer, all []sentenceScores, systems int, asJSON bool) error {
	if asJSON {
		return json.NewEncoder(w).Encode(all)
	}
	table := bufio.NewWriter(w)
	fmt.Fprint(table, "system\tsegment")
	for i := 0; i < len(all); i += systems {
		fmt.Fprint(table, "\t", all[i].Metric)
		slog.Info(all[i].Metric + ": " + all[i].Signature)
	}
	for system, first := range all[:systems] {
		for segment := range first.Scores {
			fmt.Fprintf(table, "\n%s\t%d", first.System, segment+1)
			for i := system; i < len(all); i += systems {
				fmt.Fprintf(table, "\t%.2f", all[i].Scores[segment])
			}
		}
	}
	fmt.Fprintln(table)
	return table.Flush()
}
