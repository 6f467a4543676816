package morphlm

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"slices"

	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/internal/eval/perplexity"
	"github.com/wasl-nlp/wasl/internal/lm/joint"
	"github.com/wasl-nlp/wasl/internal/lm/ngram"
	"github.com/wasl-nlp/wasl/internal/morphology/scheme"
	"github.com/wasl-nlp/wasl/io/builds"
	"github.com/wasl-nlp/wasl/io/jointfile"
	"github.com/wasl-nlp/wasl/io/lmfile"
	"github.com/wasl-nlp/wasl/io/segmentation"
)

// A Result is how one model did on the text of a comparison.
type Result struct {
	Model string
	perplexity.Row
}

// An entrant is a model's scores, and the tokens that they are of.
type entrant struct {
	name   string
	tokens []string
	scores *perplexity.Scores
}

// Compare scores lines of clean text with each n-gram model of a build, with a
// joint model, and with the joint model interpolated with each n-gram model that
// has the same tokens.
func Compare(ctx context.Context, build *builds.Build, jointPath string, lines []string) ([]Result, error) {
	if build == nil || len(lines) == 0 {
		return nil, fault.Invalid.Errorf("a comparison needs a build and at least one line")
	}
	jointModel, err := scoreWithJoint(ctx, jointPath, build, lines)
	if err != nil {
		return nil, err
	}
	var plain, mixed []entrant
	for _, file := range build.Files {
		if slices.Contains(build.MappedModels(file.Scheme), build.Path(file)) {
			if plain, err = appendNGramEntrant(ctx, plain, build, file, lines); err != nil {
				return nil, err
			}
		}
	}
	for _, e := range plain {
		if slices.Equal(e.tokens, jointModel.tokens) {
			scores, weight := perplexity.Interpolate(jointModel.scores, e.scores)
			mixed = append(mixed, entrant{name: fmt.Sprintf("%.2f joint + %.2f %s", weight, 1-weight, e.name), scores: scores})
		}
	}
	if len(mixed) == 0 {
		slog.Warn("no binary model of the build has the joint model's tokens, so none is interpolated with it: " +
			"train both on the same text with the same scheme and settings")
	}
	return resultsOf(slices.Concat(plain, []entrant{jointModel}, mixed)), nil
}

func resultsOf(entrants []entrant) []Result {
	var scores []*perplexity.Scores
	for _, e := range entrants {
		scores = append(scores, e.scores)
	}
	var results []Result
	for i, row := range perplexity.Compare(scores) {
		results = append(results, Result{Model: entrants[i].name, Row: row})
	}
	return results
}

func scoreWithJoint(ctx context.Context, path string, build *builds.Build, lines []string) (entrant, error) {
	e := entrant{name: "joint", scores: new(perplexity.Scores)}
	scorer, err := jointfile.Open(ctx, path)
	switch {
	case err != nil:
		return e, err
	case scorer.Questions().Form() != joint.Backward:
		return e, fault.Invalid.Errorf("%s asks about the parent word, so it has no perplexity: train one of the backward form", path)
	case scorer.Norm() != build.Norm:
		return e, fault.Invalid.Errorf("%s has norm %s but the build has norm %s: their words differ", path, scorer.Norm(), build.Norm)
	}
	for _, line := range lines {
		tree := scorer.Parse([]byte(line))
		sizes := make([]int, len(tree))
		for i, word := range tree {
			sizes[i] = len(word.Morphemes)
		}
		e.tokens = append(e.tokens, tree.Tokens()...)
		e.scores.Add(scorer.AppendScores(nil, tree), sizes)
	}
	return e, ctx.Err()
}

func appendNGramEntrant(ctx context.Context, dst []entrant, build *builds.Build, file builds.File, lines []string) ([]entrant, error) {
	model, err := lmfile.Open(ctx, build.Path(file))
	if err != nil {
		return nil, err
	}
	defer model.Close()
	if model.Meta().Norm != string(build.Norm) {
		return dst, nil // the enriched word model that a reduced build keeps for detokenizing
	}
	setup, err := segmentation.Open(ctx, segmentation.Request{Scheme: file.Scheme, Build: build.Dir})
	if err != nil {
		return nil, err
	}
	e := entrant{name: fmt.Sprintf("%s %d-gram", file.Scheme, model.Order()), scores: new(perplexity.Scores)}
	a := setup.NewAnalyser()
	for _, line := range lines {
		start, sizes := len(e.tokens), []int(nil)
		for _, word := range a.Analyse(nil, []byte(line)) {
			tokens := ngram.Tokens(string(setup.Format.AppendLine(nil, []*scheme.Word{word})))
			e.tokens, sizes = append(e.tokens, tokens...), append(sizes, len(tokens))
		}
		e.scores.Add(model.AppendScores(nil, e.tokens[start:]), sizes)
	}
	return append(dst, e), errors.Join(model.Err(), ctx.Err())
}
