package vocab_test

import (
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/wasl-nlp/wasl/internal/lm/vocab"
)

func build(t testing.TB, words ...string) *vocab.Vocabulary {
	t.Helper()
	b := vocab.NewBuilder()
	b.Intern([]byte("never counted"))
	for _, word := range words {
		b.Add(b.Intern([]byte(word)), 1)
	}
	v, _, err := b.Build()
	if err != nil {
		t.Fatal(err)
	}
	return v
}

func TestIDsFollowByteOrderAndSurvivePacking(t *testing.T) {
	data, _ := build(t, "المستشفيات", "!", "المستشفى", "ال", "!").MarshalBinary()
	var v vocab.Vocabulary
	if err := v.UnmarshalBinary(data); err != nil {
		t.Fatal(err)
	}
	want := []string{"<unk>", "<s>", "</s>", "!", "ال", "المستشفى", "المستشفيات"}
	if !slices.Equal(v.Words(), want) || !slices.Equal(v.Counts, []uint64{0, 0, 0, 2, 1, 1, 1}) {
		t.Errorf("got %q with the counts %v", v.Words(), v.Counts)
	}
}

func TestCountsNeverWrap(t *testing.T) {
	b := vocab.NewBuilder()
	for range 4 {
		b.Add(b.Intern([]byte("a")), math.MaxInt64/2+1)
	}
	if _, _, err := b.Build(); !errors.Is(err, vocab.ErrTooLarge) {
		t.Errorf("got %v", err)
	}
	half := build(t, "a")
	half.Counts[vocab.Reserved] = math.MaxInt64/2 + 1
	_, _, _, err := vocab.Merge(half, half)
	if !errors.Is(err, vocab.ErrTooLarge) {
		t.Errorf("merging gives %v", err)
	}
}

func FuzzUnmarshalBinary(f *testing.F) {
	data, _ := build(f, "في", "من").MarshalBinary()
	f.Add(data)
	f.Fuzz(func(t *testing.T, data []byte) {
		var v vocab.Vocabulary
		if v.UnmarshalBinary(data) == nil && !slices.IsSorted(v.Words()[vocab.Reserved:]) {
			t.Errorf("accepted the unsorted words %q", v.Words())
		}
	})
}
