package parquetfile_test

import (
	"bytes"
	"slices"
	"testing"

	"github.com/wasl-nlp/wasl/io/parquetfile"
)

type splicedRow struct {
	Word string `parquet:"word,dict"`
	N    int64  `parquet:"n"`
}

func TestSplicedFilesReadAsOne(t *testing.T) {
	format := parquetfile.Format{Name: "list", Version: 1}
	file := func(rows ...splicedRow) []byte {
		var out bytes.Buffer
		if err := parquetfile.Write(&out, format, "meta", rows); err != nil {
			t.Fatal(err)
		}
		return out.Bytes()
	}
	splice := func(files ...[]byte) []byte {
		var out bytes.Buffer
		splicer := parquetfile.NewSplicer(&out)
		for _, file := range files {
			if err := splicer.Add(file); err != nil {
				t.Fatal(err)
			}
		}
		if err := splicer.Close(); err != nil {
			t.Fatal(err)
		}
		return out.Bytes()
	}
	rows := []splicedRow{{"قلم", 1}, {"بيت", 2}, {"قلم", 3}, {"باب", 4}}
	a, b, c := file(rows[:2]...), file(rows[2]), file(rows[3])
	whole := splice(file(), a, b, c)
	if !bytes.Equal(whole, splice(a, splice(b, file(), c))) || !bytes.Equal(a, splice(a)) {
		t.Error("the bytes depend on how the parts were grouped")
	}
	var got []splicedRow
	var meta string
	err := parquetfile.Read("whole", bytes.NewReader(whole), int64(len(whole)), format, &meta,
		func(some []splicedRow) error {
			got = append(got, some...)
			return nil
		})
	if err != nil || meta != "meta" || !slices.Equal(got, rows) {
		t.Errorf("got %v, %q, %v", got, meta, err)
	}
	if err := parquetfile.NewSplicer(new(bytes.Buffer)).Add(a[:5]); err == nil {
		t.Error("a file that is cut short was accepted")
	}
}
