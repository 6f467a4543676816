package corpus

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/parquet-go/parquet-go"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"pgregory.net/rapid"

	"github.com/wasl-nlp/wasl/io/store"
)

func TestShardsAddUpToTheFile(t *testing.T) {
	ctx, path := t.Context(), filepath.Join(t.TempDir(), "file")
	parts := rapid.SliceOf(rapid.SampledFrom([]string{"\n", "\r", "\r\n", "كلمة", " ", "a"}))
	rapid.Check(t, func(t2 *rapid.T) {
		content := twin + strings.Join(parts.Draw(t2, "parts"), "")
		if rapid.Bool().Draw(t2, "legacy") {
			content = encoded(charmap.Windows1256, content)
		}
		options := Options{
			Verbatim: true, Quiet: true,
			Newline: rapid.SampledFrom([]string{"", NewlineAny, NewlineLF}).Draw(t2, "newline"),
		}
		file := must(store.Stat(ctx, save(t, path, content)))
		shards, _, err := Split(ctx, file, options, rapid.Int64Range(1, file.Size-1).Draw(t2, "size"))
		if err != nil || len(shards) < 2 {
			t2.Fatalf("%d shards, %v", len(shards), err)
		}
		got := ""
		for _, shard := range shards {
			got += drain(OpenShard(ctx, shard, options)).text
		}
		if want := drain(must(Open(ctx, path, options))).text; got != want {
			t2.Errorf("got %q, want %q", got, want)
		}
	})
}

func TestSomeFilesAreReadWhole(t *testing.T) {
	for name, content := range map[string]string{
		"gzip": packed("gzip", twin), "tmx": tmx, "a.csv": "text\n\"أ\nب\"\n",
		"utf-16": encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), twin),
	} {
		file := must(store.Stat(t.Context(), save(t, filepath.Join(t.TempDir(), name), content)))
		if shards, _, err := Split(t.Context(), file, Options{}, 4); shards != nil || err != nil {
			t.Errorf("%s: got %v, %v", name, shards, err)
		}
	}
}

// inShards reads a file shard by shard into what reading it whole gives: its records, notes and error.
func inShards(
	t *testing.T, path string, options Options, size int64,
) (count int, records []string, notes []Note, _ error) {
	t.Helper()
	shards, notes, err := Split(t.Context(), must(store.Stat(t.Context(), path)), options, size)
	if err != nil || len(shards) == 0 {
		return 0, nil, nil, err
	}
	var tallies []Tally
	above := 0
	for _, shard := range shards {
		s := OpenShard(t.Context(), shard, options)
		records = append(records, describeRecords(s, above)...)
		if s.Err() != nil {
			return len(shards), records, nil, s.Err()
		}
		notes, tallies, above = append(notes, s.Notes()...), append(tallies, s.Tally()), above+s.Tally().Lines
	}
	last, err := Conclude(shards[0], options, tallies)
	var distinct []Note
	for _, note := range append(notes, last...) {
		if !slices.Contains(distinct, note) {
			distinct = append(distinct, note)
		}
	}
	return len(shards), records, distinct, err
}

func describeRecords(s *Scanner, above int) (records []string) {
	defer s.Close()
	for s.Scan() {
		r := s.Record()
		records = append(records, fmt.Sprintf("%d %s|%s %v", above+r.Line, r.Text, r.English, r.Fault))
	}
	return records
}

func checkShards(t *testing.T, path string, options Options, sizes ...int64) {
	t.Helper()
	options.SkipBad, options.Quiet, options.Foreign = true, true, true // Split then reads no more than it must
	whole := must(Open(t.Context(), path, options))
	want := describeRecords(whole, 0)
	for _, size := range sizes {
		count, got, notes, err := inShards(t, path, options, size)
		if count < 2 || fmt.Sprint(err) != fmt.Sprint(whole.Err()) {
			t.Fatalf("%d shards of %d bytes give %v, want %v", count, size, err, whole.Err())
		}
		if !slices.Equal(got, want) || err == nil && !slices.Equal(notes, whole.Notes()) {
			t.Errorf("shards of %d bytes give %d records and %v, want %d and %v",
				size, len(got), notes, len(want), whole.Notes())
		}
	}
}

func TestShardsOfJSONLinesAddUpToTheFile(t *testing.T) {
	usual := strings.Repeat(`{"text": "سطر من النص", "en": "a line of it"}`+"\n", 300)
	odd := strings.Join([]string{
		"", `{"text": "أول\nثان", "en": "a b"}`, "{broken", " ", `{"id": 7}`, `{"body": "في غير مكانه"}`,
		`{"text": "نص", "en": "c d", "title": "` + strings.Repeat("عنوان ", 200) + `"}`, "", "",
	}, "\n")
	for name, content := range map[string]string{
		"odd records":       usual + odd + usual + odd,
		"escaped":           strings.Repeat(`{"text": "\u0646\u0635", "en": "a b"}`+"\r\n", 2000) + usual,
		"a late bad guess":  usual + strings.Repeat(odd, 10),
		"a word of no size": usual + odd + `{"en": "a", "text": "` + strings.Repeat("x", 70_000) + `"}`,
	} {
		t.Run(name, func(t *testing.T) {
			path := save(t, filepath.Join(t.TempDir(), "a.jsonl"), content)
			for _, options := range []Options{{}, {Field: "text"}, {Pairs: true}} {
				checkShards(t, path, options, 700, 9000)
			}
		})
	}
}

func TestShardsOfParquetAddUpToTheFile(t *testing.T) {
	type row struct {
		Title string `parquet:"title"`
		Text  string `parquet:"text"`
		En    string `parquet:"en"`
	}
	for name, late := range map[string]row{
		"a title":           {"عنوان", "أول\nثان", "a b"},
		"a late bad guess":  {strings.Repeat("عنوان ", 5000), "نص", "a b"},
		"a word of no size": {"", strings.Repeat("x", 70_000), "a b"},
	} {
		t.Run(name, func(t *testing.T) {
			rows := make([]row, 1000)
			for i := range rows {
				rows[i] = row{Text: fmt.Sprint("السطر ", i), En: fmt.Sprint("line ", i)}
			}
			rows[777] = late
			path := filepath.Join(t.TempDir(), "a.parquet")
			if err := parquet.WriteFile(path, rows, parquet.MaxRowsPerRowGroup(90)); err != nil {
				t.Fatal(err)
			}
			for _, options := range []Options{{}, {Field: "text"}, {Pairs: true}} {
				checkShards(t, path, options, 1, 9000)
			}
		})
	}
}

func TestAShardIsOneRequest(t *testing.T) {
	path := save(t, filepath.Join(t.TempDir(), "a"), strings.Repeat("سطر من النص\n", 50_000))
	shards, _, err := Split(t.Context(), must(store.Stat(t.Context(), path)), Options{}, 200_000)
	if err != nil {
		t.Fatal(err)
	}
	ctx, meter := store.Metered(t.Context())
	drain(OpenShard(ctx, shards[2], Options{}))
	if usage := meter.Usage(); usage.Requests != 1 || usage.BytesRead > 200_000 {
		t.Errorf("got %+v", usage)
	}
}

func TestALineMayReachFarPastItsShard(t *testing.T) {
	long := strings.Repeat("كلمة ", 300_000) + "\n"
	checkShards(t, save(t, filepath.Join(t.TempDir(), "a"), "أول\n"+long+"آخر\n"+long), Options{}, 400_000)
}
