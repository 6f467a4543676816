package evaluate

import (
	"maps"
	"slices"

	"github.com/wasl-nlp/wasl/io/report"
)

// lineCounts is the manifest's account of the input's lines.
type lineCounts struct {
	Read     int64            `json:"read"`
	Kept     int64            `json:"kept"`
	HeldOut  int64            `json:"held_out"`
	Dropped  map[string]int64 `json:"dropped"`
	Repaired map[string]int64 `json:"repaired"`
}

type lineRow struct {
	Outcome string `parquet:"outcome"`
	Reason  string `parquet:"reason"`
	Lines   int64  `parquet:"lines"`
}

func (c lineCounts) rows() []lineRow {
	rows := []lineRow{{"read", "", c.Read}, {"kept", "", c.Kept}, {"held out", "", c.HeldOut}}
	return slices.Concat(rows, byReason("dropped", c.Dropped), byReason("repaired", c.Repaired))
}

func byReason(outcome string, counts map[string]int64) (rows []lineRow) {
	for _, reason := range slices.Sorted(maps.Keys(counts)) {
		rows = append(rows, lineRow{outcome, reason, counts[reason]})
	}
	if len(rows) == 0 {
		return []lineRow{{Outcome: outcome}}
	}
	return rows
}

func (f *findings) inputSection() report.Section {
	lines := report.Table{Caption: "Lines", Columns: []string{"Outcome", "Reason", "Lines"}}
	for _, row := range f.input.rows() {
		lines.Add(report.Text(row.Outcome), report.Text(row.Reason), report.Count(row.Lines))
	}
	files := report.Table{
		Caption: "Files", Columns: []string{"File", "Bytes", "Lines"}, Folded: len(f.build.Inputs) > 10,
	}
	for _, input := range f.build.Inputs {
		files.Add(report.Text(input.Path), report.Count(input.Size), report.Count(input.Lines))
	}
	return report.Section{
		Title: "Input",
		Text: "Held-out lines are among those kept, " +
			"but nothing is learned from them. A line counts once for each kind of repair that it took. " +
			"The numbers of this page are also in the folder evaluation, as Parquet.",
		Tables: []report.Table{lines, files},
	}
}
