package corpus

import (
	"path/filepath"
	"strings"
	"testing"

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
		options := Options{Verbatim: true, Quiet: true, Newline: rapid.SampledFrom([]string{"", NewlineAny, NewlineLF}).Draw(t2, "newline")}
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
		"gzip": packed("gzip", twin), "tmx": tmx, "a.csv": "text\n\"أ\nب\"\n", "utf-16": encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), twin),
	} {
		file := must(store.Stat(t.Context(), save(t, filepath.Join(t.TempDir(), name), content)))
		if shards, _, err := Split(t.Context(), file, Options{}, 4); shards != nil || err != nil {
			t.Errorf("%s: got %v, %v", name, shards, err)
		}
	}
}
