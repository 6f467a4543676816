package rescore

import (
	"github.com/wasl-nlp/wasl/internal/eval/metrics"
	"github.com/wasl-nlp/wasl/internal/mt/nbest"
)

// Judged lists know how each of their hypotheses fares against the references.
type Judged struct {
	Lists  []nbest.List
	metric *metrics.Metric
	stats  [][]metrics.Stats // an empty list counts as one empty translation
}

// Judge scores every hypothesis with a metric for which higher is better.
// texts[s][i] is lists[s][i] as a reader would get it.
func Judge(
	lists []nbest.List, texts [][]string, references metrics.References, metric *metrics.Metric,
) (*Judged, error) {
	if err := references.Check(len(lists)); err != nil {
		return nil, err
	}
	j := &Judged{Lists: lists, metric: metric, stats: make([][]metrics.Stats, len(lists))}
	for sentence, translations := range texts {
		if len(translations) == 0 {
			translations = []string{""}
		}
		judge := metric.Against(references.Of(sentence))
		for _, text := range translations {
			j.stats[sentence] = append(j.stats[sentence], judge(text))
		}
	}
	return j, nil
}

// Stats returns the statistics of the chosen hypothesis of each list.
func (j *Judged) Stats(choices []int) []metrics.Stats {
	stats := make([]metrics.Stats, len(choices))
	for sentence, choice := range choices {
		stats[sentence] = j.stats[sentence][choice]
	}
	return stats
}

// Score returns the score of the chosen hypotheses.
func (j *Judged) Score(choices []int) float64 {
	return j.metric.Score(metrics.Sum(j.Stats(choices)))
}

// Oracle chooses hypotheses by the references, which shows how much any
// rescoring could gain. BLEU is no sum over sentences, so the search is greedy:
// from each start it changes one choice at a time until none helps. It starts
// from the decoder's choices and from the given ones, and is no worse than any.
func (j *Judged) Oracle(starts ...[]int) []int {
	best := j.climb(Weights{}.Choose(j.Lists))
	for _, start := range starts {
		if choices := j.climb(start); j.Score(choices) > j.Score(best) {
			best = choices
		}
	}
	return best
}

func (j *Judged) climb(start []int) []int {
	choices := append([]int(nil), start...)
	total := metrics.Sum(j.Stats(choices))
	best := j.metric.Score(total)
	for improved := true; improved; {
		improved = false
		for sentence, candidates := range j.stats {
			total.Sub(candidates[choices[sentence]])
			for i, candidate := range candidates {
				total.Add(candidate)
				if score := j.metric.Score(total); score > best {
					best, choices[sentence], improved = score, i, true
				}
				total.Sub(candidate)
			}
			total.Add(candidates[choices[sentence]])
		}
	}
	return choices
}
