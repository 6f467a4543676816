package ngram

import (
	"bytes"
	"encoding/binary"
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

// A textbook model keeps each n-gram under its spelling and scores by the
// definition of backing off.
type textbook map[string][2]float32

func (tb textbook) logProb(words []string) float32 {
	if weights, ok := tb[strings.Join(words, " ")]; ok {
		return weights[0]
	}
	return tb[strings.Join(words[:len(words)-1], " ")][1] + tb.logProb(words[1:])
}

func (tb textbook) build(t rapid.TB, order int) *Model {
	b, err := NewBuilder(order)
	if err != nil {
		t.Fatal(err)
	}
	for _, text := range slices.Backward(slices.Sorted(maps.Keys(tb))) {
		g := Gram{LogProb: tb[text][0], Backoff: tb[text][1]}
		for word := range strings.FieldsSeq(text) {
			g.Words = append(g.Words, b.Intern(word))
		}
		if err := b.Add(&g); err != nil {
			t.Fatal(err)
		}
	}
	m, err := b.Build("test.lm", Meta{Scheme: "TB", Norm: "raw"})
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func plain(t rapid.TB, m *Model) []byte {
	var data bytes.Buffer
	if err := m.Encode(&data, m.Meta()); err != nil {
		t.Fatal(err)
	}
	return data.Bytes()
}

func load(t rapid.TB, data []byte) *Model {
	m, err := Load("test.lm", data, nil)
	if err == nil {
		err = m.Verify()
	}
	if err != nil {
		t.Fatal(err)
	}
	return m
}

var testWords = []string{UnknownWord, BeginWord, EndWord, "و+", "a", "b"}

// drawTextbook draws n-grams with no regard for whether their parts are listed.
func drawTextbook(t *rapid.T, order int) textbook {
	weights := rapid.Custom(func(t *rapid.T) [2]float32 {
		return [2]float32{
			rapid.Float32Range(-5, -0.01).Draw(t, "p"), rapid.SampledFrom([]float32{0, -0.25, -1}).Draw(t, "b"),
		}
	})
	tb := textbook{}
	for _, word := range testWords {
		tb[word] = weights.Draw(t, "unigram")
	}
	for _, words := range rapid.SliceOfN(rapid.SliceOfN(rapid.SampledFrom(testWords), 1, order), 20, 80).Draw(t,
		"grams") {
		tb[strings.Join(words, " ")] = weights.Draw(t, "weights")
	}
	return tb
}

func TestScoresFollowTheDefinitionOfBackingOff(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		order := rapid.IntRange(1, 5).Draw(t, "order")
		tb := drawTextbook(t, order)
		m := tb.build(t, order)
		history, ids, state := []string{BeginWord}, []uint32{Begin}, m.BeginSentence()
		for _, word := range rapid.SliceOfN(rapid.SampledFrom(testWords), 30, 30).Draw(t, "sentence") {
			history = append(history, word)
			var got float32
			got, state = m.Score(state, m.Index(word))
			if want := tb.logProb(history[max(0, len(history)-order):]); math.Abs(float64(got-want)) > 1e-5 {
				t.Fatalf("%v scores %v, want %v", history, got, want)
			}
			ids = append(ids, m.Index(word))
			if m.StateAfter(ids) != state {
				t.Fatalf("StateAfter(%v) is %v, but scoring ends in %v", history, m.StateAfter(ids), state)
			}
		}
		if err := m.Verify(); err != nil {
			t.Fatal(err)
		}
	})
}

func TestLayoutWritesInPiecesWhatTheBuilderWritesWhole(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		m := drawTextbook(t, 3).build(t, 3)
		layout := NewLayout(m.Meta(), m.Words(), m.Counts())
		file := make([]byte, layout.Size())
		copy(file, layout.Header())
		for order := 3; order >= 1; order-- {
			var index, firstChild int64
			for g := range m.Grams(order) {
				layout.AppendRecord(file[:layout.Offset(order, index)], g, firstChild)
				index++
				firstChild += extensions(m, g.Words)
			}
		}
		if whole := plain(t, m); !bytes.Equal(file, whole) {
			t.Fatalf("pieces:\n%x\nwhole:\n%x", file, whole)
		}
	})
}

func extensions(m *Model, words []uint32) (count int64) {
	if len(words) == m.Order() {
		return 0
	}
	for g := range m.Grams(len(words) + 1) {
		if slices.Equal(g.Words[1:], words) {
			count++
		}
	}
	return count
}

func smallModel(t testing.TB) *Model {
	return textbook{
		"<s>": {-99, -0.5}, "</s>": {-1}, "a": {-0.5, -0.25}, "b": {-0.75},
		"<s> a": {-0.25, -0.125}, "a b": {-0.5}, "<s> a b": {-0.125},
	}.build(t, 3)
}

func TestStatesForgetWhatCannotMatter(t *testing.T) {
	m := smallModel(t)
	_, afterA := m.Score(m.BeginSentence(), m.Index("a"))
	_, afterAB := m.Score(afterA, m.Index("b"))
	_, afterABA := m.Score(afterAB, m.Index("a"))
	_, afterLoneA := m.Score(State{}, m.Index("a"))
	if afterA.Len() != 2 || afterAB != (State{}) {
		t.Errorf("states remember %d and %d words, want 2 and 0", afterA.Len(), afterAB.Len())
	}
	if afterABA != afterLoneA || afterABA.Hash() != afterLoneA.Hash() || afterA.Hash() == afterLoneA.Hash() {
		t.Errorf("states after <s> a, <s> a b a and a: %v, %v, %v", afterA, afterABA, afterLoneA)
	}
}

func TestWordsAreNumberedInByteOrderAfterTheReserved(t *testing.T) {
	m := smallModel(t)
	if got, want := m.Words(), []string{"<unk>", "<s>", "</s>", "a", "b"}; !slices.Equal(got, want) {
		t.Errorf("words = %q, want %q", got, want)
	}
	if got := m.LogProb([]uint32{m.Index("c")}); got != MissingUnknown {
		t.Errorf("an unknown word scores %v, want %v", got, MissingUnknown)
	}
}

func TestDamageIsNamedWithItsPlace(t *testing.T) {
	m := smallModel(t)
	put := func(at int64, with ...byte) []byte {
		data := plain(t, m)
		copy(data[at:], with)
		return data
	}
	for want, data := range map[string][]byte{
		"not a Wasl binary":          put(0, 'x'),
		"format version 3":           put(int64(versionAt), 3),
		"description is damaged":     put(int64(versionAt), CompactVersion),
		"cut short or damaged":       put(int64(headerSizeAt+7), 0x7f),
		"checksum":                   put(m.levels[0].start-1, 'z'),
		"header promises":            plain(t, m)[:m.levels[2].end-1],
		"points outside":             put(m.levels[0].offset(4), 200),
		"unknown or out of order":    put(m.levels[1].start, 77),
		"3-gram number 1 has an imp": put(m.levels[2].start+1, 0xff, 0xff, 0xff, 0x7f),
	} {
		damaged, err := Load("x.lm", data, nil)
		if err == nil {
			err = damaged.Verify()
		}
		if err == nil || !strings.Contains(err.Error(), want) || !strings.HasPrefix(err.Error(), "x.lm: byte") {
			t.Errorf("got %v, want the file, the place and %q", err, want)
		}
	}
}

func TestScoringNotesTheDamageThatItMeets(t *testing.T) {
	m := smallModel(t)
	m.levels[0].records[m.levels[0].byteOf(int64(m.Index("b")))] = 200
	m.LogProb([]uint32{m.Index("a"), m.Index("b")})
	if m.Err() == nil {
		t.Error("scoring passed a wild pointer without a word")
	}
}

func FuzzLoad(f *testing.F) {
	f.Add(plain(f, smallModel(f)))
	f.Add(compact(f, smallModel(f)))
	f.Fuzz(func(t *testing.T, data []byte) {
		data = withRightChecksum(data)
		m, err := Load("fuzz.lm", data, nil)
		if err != nil {
			return
		}
		state := m.BeginSentence()
		for _, word := range append(m.Words(), "a", "b", "c") {
			var logProb float32
			logProb, state = m.Score(state, m.Index(word))
			if math.IsNaN(float64(logProb)) {
				t.Fatalf("%q scores NaN", word)
			}
		}
		ScoreSentence(m, append(m.Words(), "a", "b", "c"))
		if m.Verify() == nil {
			_, _ = Tables(m, m.Order()) // damage is an error, and no panic
			for g := range m.Grams(m.Order()) {
				m.LogProb(g.Words)
			}
		}
	})
}

// withRightChecksum lets mutated headers reach the checks behind the checksum.
func withRightChecksum(data []byte) []byte {
	if len(data) < preambleSize {
		return data
	}
	data = bytes.Clone(data)
	size := binary.LittleEndian.Uint64(data[headerSizeAt:])
	if size >= uint64(preambleSize) && size <= uint64(len(data)) {
		binary.LittleEndian.PutUint32(data[checksumAt:], checksum(data[:size]))
	}
	return data
}

func TestTablesAndRangesHoldTheWholeModel(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		m := drawTextbook(t, 4).build(t, 4)
		tables, err := Tables(m, 4)
		if err != nil {
			t.Fatal(err)
		}
		again, err := FromTables("again", m.Meta(), m.Words(), tables)
		if err != nil || !bytes.Equal(plain(t, again), plain(t, m)) {
			t.Fatalf("the tables make another model: %v", err)
		}
		index := rapid.Int64Range(0, m.Count(3)).Draw(t, "from")
		for g := range m.GramRange(3, index, m.Count(3)) {
			context := tables[2][index].Context
			if m.record(g.Words) != index || m.record(g.Words[:2]) != int64(context) {
				t.Fatalf("trigram %d is %v, with context %d", index, g.Words, context)
			}
			index++
		}
	})
}
