package iraqi

import (
	"bytes"
	"encoding/gob"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

var corpusCounts = map[string]int64{
	"بيت": 9, "سيارة": 4, "كتاب": 3, "هالكتاب": 1, "شاف": 2, "حب": 5, "زقنب": 1, "يروح": 2,
	"البيت": 50, "بالبيت": 7, "بيتهم": 7,
}

func inLexicon(stem string) bool { return stem != "زقنب" }

func segment(t testing.TB, config Config, word string) string {
	t.Helper()
	s, err := New(config, corpusCounts, inLexicon)
	if err != nil {
		t.Fatal(err)
	}
	return strings.Join(s.AppendTokens(nil, word), " ")
}

func TestCutsAreCheckedThreeWays(t *testing.T) {
	for _, c := range []struct{ why, word, want string }{
		{"prefix", "ديروح", "د+ يروح"},
		{"suffix", "بيتهم", "بيت +هم"},
		{"both", "وشافوها", "و+ شاف +وها"},
		{"the longest prefix wins", "بهالكتاب", "بهال+ كتاب"},
		{"a failed suffix leaves the prefix", "عالبيت", "عال+ بيت"},
		{"the stem is too short", "الحب", "الحب"},
		{"the lexicon rejects the stem", "الزقنب", "الزقنب"},
		{"the corpus lacks the stem", "القلم", "القلم"},
		{"nothing is respelled", "سيارتها", "سيارتها"},
		{"not Arabic", "C++", "C++"},
	} {
		if got := segment(t, Config{KeepWhole: new(0)}, c.word); got != c.want {
			t.Errorf("%s: %s gives %q, want %q", c.why, c.word, got, c.want)
		}
	}
}

func TestOnlyTheMostFrequentDecomposableWordsStayWhole(t *testing.T) {
	// بيت is more frequent than the last two but takes no place, and the tie goes by bytes.
	for word, want := range map[string]string{"البيت": "البيت", "بالبيت": "بالبيت", "بيتهم": "بيت +هم"} {
		if got := segment(t, Config{KeepWhole: new(2)}, word); got != want {
			t.Errorf("%s gives %q, want %q", word, got, want)
		}
	}
}

func TestListsAreConfigurableAndSurviveGob(t *testing.T) {
	config := throughGob(t, Config{Prefixes: []string{}, Suffixes: []string{"چ"}, KeepWhole: new(0)})
	for word, want := range map[string]string{"بيتچ": "بيت +چ", "البيت": "البيت", "بيتهم": "بيتهم"} {
		if got := segment(t, config, word); got != want {
			t.Errorf("%s gives %q, want %q", word, got, want)
		}
	}
}

func TestBadSettingsAreRefused(t *testing.T) {
	for _, config := range []Config{
		{KeepWhole: new(-1)}, {Prefixes: []string{"Al"}}, {Prefixes: []string{"و+"}}, {Suffixes: []string{""}},
	} {
		if _, err := New(config, corpusCounts, inLexicon); err == nil {
			t.Errorf("%+v was accepted", config)
		}
	}
}

func throughGob[T any](t testing.TB, value T) (copied T) {
	var buffer bytes.Buffer
	if err := gob.NewEncoder(&buffer).Encode(value); err != nil {
		t.Fatal(err)
	}
	if err := gob.NewDecoder(&buffer).Decode(&copied); err != nil {
		t.Fatal(err)
	}
	return copied
}

func TestJoiningGivesTheWordBack(t *testing.T) {
	s, err := New(Config{KeepWhole: new(1)}, corpusCounts, inLexicon)
	if err != nil {
		t.Fatal(err)
	}
	copied := throughGob(t, s)
	pieces := rapid.SampledFrom(strings.Fields("و ال ب د بيت شاف حب ها ت ي"))
	rapid.Check(t, func(t *rapid.T) {
		word := strings.Join(rapid.SliceOfN(pieces, 1, 4).Draw(t, "pieces"), "")
		tokens := s.AppendTokens(nil, word)
		joined := strings.ReplaceAll(strings.Join(tokens, ""), "+", "")
		if joined != word || slices.Contains(tokens, "") {
			t.Fatalf("%s gives %q", word, tokens)
		}
		if other := copied.AppendTokens(nil, word); !slices.Equal(other, tokens) {
			t.Fatalf("%s gives %q, but %q after a round trip", word, tokens, other)
		}
	})
}

func TestTheWordsKeptWholeFollowTheSizeOfTheCorpus(t *testing.T) {
	for words, want := range map[int64]int{100: 0, 140_000: 250, 2_800_000: 5000, 150_000_000: 5000} {
		if got := *(Config{}).withDefaults(words).KeepWhole; got != want {
			t.Errorf("%d words keep %d whole, want %d", words, got, want)
		}
	}
	s, err := New(Config{}, map[string]int64{"بيت": 5, "البيت": 9}, func(string) bool { return true })
	if prefix, _, _ := s.Split("البيت"); err != nil || prefix != "ال" {
		t.Errorf("a small corpus is not split: %v", err)
	}
}
