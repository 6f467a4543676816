package shard

import (
	"fmt"
	"slices"
	"strconv"
	"testing"

	"github.com/wasl-nlp/wasl/internal/morphology/scheme"
)

func TestLinesComeBackAndHeldOutOnesAreNotCounted(t *testing.T) {
	words := make([]*scheme.Word, 200) // enough for lengths and numbers of two bytes
	for i := range words {
		words[i] = &scheme.Word{Surface: strconv.Itoa(i)}
	}
	lines := [][]*scheme.Word{{words[7], words[7]}, words, {}, {}, {words[199], words[7]}}
	var r Recorder
	var want []string
	for i, line := range lines {
		r.AddLine(line, i%2 == 1)
		surfaces := []string{}
		for _, word := range line {
			surfaces = append(surfaces, word.Surface)
		}
		want = append(want, fmt.Sprint(surfaces, i%2 == 1))
	}
	shard := r.Finish(map[string]View{"plain": func(dst []byte, w *scheme.Word) []byte {
		return append(dst, w.Surface...)
	}})

	spellings := shard.Words("plain")
	var got []string
	for numbers, heldOut := range shard.Lines() {
		surfaces := []string{}
		for _, number := range numbers {
			surfaces = append(surfaces, string(spellings[number]))
		}
		got = append(got, fmt.Sprint(surfaces, heldOut))
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	if counts := slices.Concat([]uint64{3}, make([]uint64, 198), []uint64{1}); !slices.Equal(shard.Counts, counts) {
		t.Errorf("got the counts %v, want %v", shard.Counts, counts)
	}
}
