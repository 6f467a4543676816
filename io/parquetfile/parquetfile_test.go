package parquetfile_test

import (
	"bytes"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/wasl-nlp/wasl/io/parquetfile"
)

type row struct {
	Word  string  `parquet:"word"`
	Count int64   `parquet:"count"`
	Share float32 `parquet:"share"`
}

var wordList = parquetfile.Format{Name: "word list", Version: 2}

func sample(t testing.TB, n int) ([]row, []byte) {
	t.Helper()
	rows := make([]row, n)
	for i := range rows {
		rows[i] = row{fmt.Sprint("كلمة", i), int64(i * i), 1 / float32(i+3)}
	}
	var file bytes.Buffer
	if err := parquetfile.Write(&file, wordList, "news", rows); err != nil {
		t.Fatal(err)
	}
	return rows, file.Bytes()
}

func read(file []byte, format parquetfile.Format) (meta string, rows []row, err error) {
	err = parquetfile.Read("words.parquet", bytes.NewReader(file), int64(len(file)), format, &meta,
		func(batch []row) error {
			rows = append(rows, batch...)
			return nil
		})
	return meta, rows, err
}

func TestRoundTrip(t *testing.T) {
	for _, n := range []int{0, 1, 50000} {
		want, file := sample(t, n)
		meta, got, err := read(file, wordList)
		if err != nil || meta != "news" || !slices.Equal(got, want) {
			t.Errorf("%d rows: read %d rows, description %q, error %v", n, len(got), meta, err)
		}
	}
}

func TestRefusesOtherFiles(t *testing.T) {
	_, file := sample(t, 3)
	for want, test := range map[string]struct {
		file   []byte
		format parquetfile.Format
	}{
		`not a Wasl lexicon: its footer says "word list"`:   {file, parquetfile.Format{Name: "lexicon", Version: 2}},
		"version 2, but this program reads up to version 1": {file, parquetfile.Format{Name: "word list", Version: 1}},
		"not a Parquet file":                                {[]byte("some text, long enough"), wordList},
		"cut short":                                         {file[:len(file)-9], wordList},
	} {
		if _, _, err := read(test.file, test.format); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func TestDamageIsAnErrorOrHarmless(t *testing.T) {
	want, file := sample(t, 20)
	var before, after runtime.MemStats
	for i := range file {
		damaged := slices.Clone(file)
		damaged[i] ^= 0xff
		runtime.ReadMemStats(&before)
		meta, got, err := read(damaged, wordList)
		runtime.ReadMemStats(&after)
		switch {
		case after.TotalAlloc-before.TotalAlloc > 256<<20:
			t.Errorf("byte %d: allocated %d bytes", i, after.TotalAlloc-before.TotalAlloc)
		case err != nil && !strings.HasPrefix(err.Error(), "words.parquet: "):
			t.Errorf("byte %d: the error does not name the file: %v", i, err)
		case err == nil && (meta != "news" || !slices.Equal(got, want)):
			t.Errorf("byte %d: read other data without an error", i)
		}
	}
}

func FuzzRead(f *testing.F) {
	_, file := sample(f, 20)
	f.Add(file)
	f.Fuzz(func(t *testing.T, file []byte) {
		if _, _, err := read(file, wordList); err != nil && !strings.HasPrefix(err.Error(), "words.parquet: ") {
			t.Errorf("the error does not name the file: %v", err)
		}
	})
}
