package experiment

import (
	"bytes"
	"math"
	"os"
	"testing"

	"github.com/parquet-go/parquet-go"
	"gonum.org/v1/gonum/stat"

	"github.com/wasl-nlp/wasl/internal/base/testenv"
	"github.com/wasl-nlp/wasl/io/parquetfile"
)

// releasedRow has some of the columns that 3157f99 wrote.
type releasedRow struct {
	Score  float64  `parquet:"score"`
	Change *float64 `parquet:"change"`
	P      *float64 `parquet:"p"`
}

func readResults[Row any](t *testing.T, path string) (rows []Row, schema *parquet.Schema) {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	file, err := parquet.OpenFile(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		t.Fatal(err)
	}
	err = parquetfile.Read(path, bytes.NewReader(data), int64(len(data)), resultsFormat, nil, func(batch []Row) error {
		rows = append(rows, batch...)
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return rows, file.Schema()
}

func TestTheReleasesResultsOpen(t *testing.T) {
	rows, _ := readResults[releasedRow](t, testenv.Stored(t, ResultsFile))
	if len(rows) != 6 || rows[0].P != nil || math.Abs(*rows[1].Change-(rows[1].Score-rows[0].Score)) > 1e-9 {
		t.Errorf("got %+v", rows)
	}
}

// checkResultsFile wants every column of the release, and each seed's score.
func checkResultsFile(t *testing.T, path string, tables []Table) {
	t.Helper()
	rows, schema := readResults[resultRow](t, path)
	_, released := readResults[releasedRow](t, testenv.Stored(t, ResultsFile))
	for _, then := range released.Fields() {
		if now, ok := schema.Lookup(then.Name()); !ok || !parquet.EqualNodes(now.Node, then) {
			t.Errorf("the column %s is gone or has changed", then.Name())
		}
	}
	for _, r := range rows {
		if len(r.Runs) != defaultSeeds || math.Abs(stat.Mean(r.Runs, nil)-r.Score) > 1e-9 {
			t.Errorf("%s has the %s %v from the runs %v", r.System, r.Metric, r.Score, r.Runs)
		}
	}
	if rows[0].Score != tables[0].Results[0][0].Score {
		t.Errorf("the first row is %+v", rows[0])
	}
}
