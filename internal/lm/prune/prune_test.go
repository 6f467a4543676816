package prune

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/wasl-nlp/wasl/internal/lm/ngram"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

const testWords = 8 // with the three reserved ones

// randomModel is a normalised 4-gram model that lists some of the words after some of the histories.
func randomModel(seed uint64) *ngram.Model {
	random, b := rand.New(rand.NewPCG(seed, 1)), must(ngram.NewBuilder(4))
	for word := ngram.End + 1; word < testWords; word++ {
		b.Intern(fmt.Sprint(word))
	}
	listed := map[string]bool{"[]": true}
	add := func(words []uint32, prob float64) {
		listed[fmt.Sprint(words)] = true
		must(0, b.Add(&ngram.Gram{Words: words, LogProb: float32(max(math.Log10(prob), ngram.Impossible))}))
	}
	add([]uint32{ngram.Begin}, 0)
	for histories := [][]uint32{nil}; len(histories) > 0; histories = histories[1:] {
		history, rest := histories[0], 1.0
		for word := range uint32(testWords) {
			words, prob := append(slices.Clone(history), word), rest*(0.05+0.4*random.Float64())
			if word == ngram.Begin ||
				len(history) > 0 && (random.IntN(3) == 0 || word == ngram.Unknown || !listed[fmt.Sprint(words[1:])]) {
				continue
			}
			if len(history) == 0 && word == testWords-1 {
				prob = rest
			}
			add(words, prob)
			rest -= prob
			if word != ngram.End && len(words) < 4 {
				histories = append(histories, words)
			}
		}
		if len(history) == 0 {
			histories = append(histories, []uint32{ngram.Begin})
		}
	}
	b.Normalise()
	return must(b.Build("random", ngram.Meta{}))
}

// generate returns sentences of a model, each from <s> to </s>.
func generate(m *ngram.Model, count int) (sentences [][]uint32) {
	random := rand.New(rand.NewPCG(7, 7))
	for range count {
		sentence, state := []uint32{ngram.Begin}, m.BeginSentence()
		for sentence[len(sentence)-1] != ngram.End {
			for word, rest := uint32(0), random.Float64(); ; word++ {
				logProb, next := m.Score(state, word)
				rest -= math.Pow(10, float64(logProb))
				if rest <= 0 || word == testWords-1 {
					sentence, state = append(sentence, word), next
					break
				}
			}
		}
		sentences = append(sentences, sentence)
	}
	return sentences
}

func perplexity(m *ngram.Model, sentences [][]uint32) float64 {
	var tally ngram.Tally
	for _, sentence := range sentences {
		for end := 2; end <= len(sentence); end++ {
			tally.Add(ngram.Tally{LogProb: float64(m.LogProb(sentence[:end])), Tokens: 1})
		}
	}
	return tally.Perplexity()
}

func size(m *ngram.Model) (size int64) {
	for _, count := range m.Counts() {
		size += count
	}
	return size
}

func TestRatesAreThoseOfGeneratedText(t *testing.T) {
	m := randomModel(1)
	trie := newTrie(must(ngram.Tables(m, 4)))
	must(0, trie.findRates(t.Context()))
	counts, tokens := map[[4]uint32]float64{}, 0.0
	key := func(words []uint32) (key [4]uint32) {
		for i, word := range words {
			key[i] = word + 1
		}
		return key
	}
	for _, sentence := range generate(m, 40000) {
		tokens += float64(len(sentence) - 1)
		for end := 1; end <= len(sentence); end++ {
			for start := max(0, end-4); start < end; start++ {
				counts[key(sentence[start:end])]++
			}
		}
	}
	for i, nodes := range trie {
		index := 0
		for g := range m.Grams(i + 1) {
			got, want := float64(nodes[index].rate)*tokens, counts[key(g.Words)]
			if math.Abs(got-want) > 5*math.Sqrt(got)+2 {
				t.Errorf("%v occurs %v times, and its rate says %.1f", g.Words, want, got)
			}
			index++
		}
	}
}

func TestEverySizeIsMetAndEveryContextSumsToOne(t *testing.T) {
	for seed := range uint64(10) {
		m := randomModel(seed)
		for _, want := range []int64{testWords, testWords + 1, size(m) / 4, size(m) - 1} {
			pruned := must(Prune(t.Context(), m, Options{Size: want}))
			if err := pruned.Verify(); err != nil || size(pruned) != want {
				t.Fatalf("seed %d: %d n-grams, want %d: %v", seed, size(pruned), want, err)
			}
			for order := 1; order < m.Order(); order++ {
				for g := range m.Grams(order) {
					var sum float64
					for word := range uint32(testWords) {
						sum += math.Pow(10, float64(pruned.LogProb(append(slices.Clone(g.Words), word))))
					}
					if math.Abs(sum-1) > 1e-4 {
						t.Fatalf("seed %d, size %d: after %v the sum is %v", seed, want, g.Words, sum)
					}
				}
			}
		}
	}
}

func TestPerplexityRisesAsTheThresholdDoes(t *testing.T) {
	m := randomModel(2)
	text := generate(m, 5000)
	whole := perplexity(m, text)
	if got := perplexity(must(Prune(t.Context(), m, Options{Threshold: 1e-12})), text); math.Abs(got/whole-1) > 1e-3 {
		t.Errorf("with hardly anything dropped, perplexity goes from %v to %v", whole, got)
	}
	previous := m
	for _, threshold := range []float64{3e-4, 2e-3, 0.5} {
		pruned := must(Prune(t.Context(), m, Options{Threshold: threshold}))
		if size(pruned) >= size(previous) || perplexity(pruned, text) <= perplexity(previous, text) {
			t.Errorf("threshold %v leaves %d n-grams of perplexity %v",
				threshold, size(pruned), perplexity(pruned, text))
		}
		previous = pruned
	}
}

// Left with unigrams, the best model has the words' frequencies, whatever its unigrams were.
func TestUnigramsTakeOverWhatIsDropped(t *testing.T) {
	m := randomModel(3)
	counts, tokens := make([]float64, testWords), 0.0
	for _, sentence := range generate(m, 20000) {
		for _, word := range sentence[1:] {
			counts[word]++
			tokens++
		}
	}
	for g := range must(Prune(t.Context(), m, Options{Size: testWords})).Grams(1) {
		if got, want := math.Pow(10, float64(g.LogProb)), counts[g.Words[0]]/tokens; math.Abs(got-want) > 0.005 {
			t.Errorf("word %d has probability %v and frequency %v", g.Words[0], got, want)
		}
	}
}
