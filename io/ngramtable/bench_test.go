package ngramtable

import (
	"fmt"
	"io"
	"testing"

	"github.com/wasl-nlp/wasl/internal/lm/ngram"
)

func BenchmarkWrite(b *testing.B) {
	const rows = 1 << 20
	var texts [4096][]byte
	for i := range texts {
		texts[i] = fmt.Appendf(nil, "في المملكة %d العربية %d", i*i, i%97)
	}
	b.ReportAllocs()
	for b.Loop() {
		w, err := NewWriter(io.Discard, Meta{Order: 1, Files: 1})
		var gram ngram.Gram
		for i := 0; i < rows && err == nil; i++ {
			gram.LogProb = -float32(i%1000) / 100
			err = w.Add(&gram, texts[i%len(texts)])
		}
		if err != nil {
			b.Fatal(err)
		}
		if err := w.Close(); err != nil {
			b.Fatal(err)
		}
	}
}
