package ingest

import (
	"io"
	"os"
	"path/filepath"
	"testing"

	"github.com/wasl-nlp/wasl/internal/base/testenv"
	"github.com/wasl-nlp/wasl/io/corpus"
	"github.com/wasl-nlp/wasl/io/store"
)

// BenchmarkRead shows what the stage costs on plain UTF-8, beside a copy of the file.
func BenchmarkRead(b *testing.B) {
	path := filepath.Join(b.TempDir(), "news.txt")
	size := unpack(b, testenv.Data(b, "mono/news.txt.zst"), path)
	for name, work := range map[string]func(*testing.B){
		"copy": func(b *testing.B) { unpack(b, path, filepath.Join(b.TempDir(), "copy")) },
		"verbatim": func(b *testing.B) {
			run(b, Params{Inputs: []string{path}, Settings: Settings{Reader: corpus.Options{Verbatim: true}}})
		},
		"cleaned": func(b *testing.B) { run(b, Params{Inputs: []string{path}}) },
		"deduplicated": func(b *testing.B) {
			run(b, Params{Inputs: []string{path}, Settings: Settings{Deduplicate: true}})
		},
	} {
		b.Run(name, func(b *testing.B) {
			b.SetBytes(size)
			for b.Loop() {
				work(b)
			}
		})
	}
}

func unpack(b *testing.B, from, to string) int64 {
	file, err := os.Open(from)
	if err != nil {
		b.Fatal(err)
	}
	defer file.Close()
	digest, err := store.Write(b.Context(), to, func(w io.Writer) error {
		text, err := corpus.Decompress(file)
		if err == nil {
			_, err = io.Copy(w, text)
		}
		return err
	})
	if err != nil {
		b.Fatal(err)
	}
	return digest.Size
}
