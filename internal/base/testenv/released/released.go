// Package released compares what the project offers now with the lists, in the folder api, of what each
// release offered.
//
// A list has a line for each fact: a subject, a colon and a description. A Go type of this module is written in
// braces. Such a label only tells types apart, so a type may move or be renamed as long as it keeps its uses.
package released

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/wasl-nlp/wasl/internal/base/testenv"
)

// Guard fails the test for each fact in any release's list that is not among the current ones.
// If WASL_RELEASE names a new release, it first saves the current facts as that release's list.
func Guard(t *testing.T, list string, current []string) {
	t.Helper()
	folder := filepath.Join(testenv.Root(t), "api")
	if release := os.Getenv("WASL_RELEASE"); release != "" {
		if err := save(filepath.Join(folder, release, list), current); err != nil {
			t.Fatal(err)
		}
	}
	paths, err := filepath.Glob(filepath.Join(folder, "*", list))
	if err != nil || len(paths) == 0 {
		t.Fatalf("no release in %s has a %s (%v)", folder, list, err)
	}
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		for _, broken := range Compare(strings.Split(strings.TrimSpace(string(text)), "\n"), current) {
			t.Errorf("release %s: %s", filepath.Base(filepath.Dir(path)), broken)
		}
	}
}

// save never replaces a list, since that would forget a promise.
func save(path string, facts []string) error {
	if _, err := os.Stat(path); err == nil {
		return fmt.Errorf("%s exists, and a release's list is written once", path)
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		return err
	}
	return os.WriteFile(path, []byte(strings.Join(slices.Sorted(slices.Values(facts)), "\n")+"\n"), 0o644)
}

var label = regexp.MustCompile(`\{[\w/]+\.\w+\}`)

// Compare describes each released fact that no longer holds.
func Compare(released, current []string) []string {
	c := comparison{current: map[string]string{}, members: map[string][]string{}, successors: map[string]string{}}
	for _, fact := range current {
		subject, description, _ := strings.Cut(fact, ": ")
		c.current[subject] = description
	}
	for _, fact := range released {
		if owner := ownerOf(fact); owner != "" {
			c.members[owner] = append(c.members[owner], fact)
		} else {
			c.pending = append(c.pending, fact)
		}
	}
	for i := 0; i < len(c.pending); i++ { //nolint:intrange // verify appends to pending
		c.verify(c.pending[i])
	}
	return c.broken
}

// A comparison starts from the public names, and learns from them which type has taken each released type's place.
type comparison struct {
	current    map[string]string   // descriptions by subject
	members    map[string][]string // the released facts about each type
	successors map[string]string   // current labels by released ones
	pending    []string
	broken     []string
}

// ownerOf returns the label that a fact starts with, if any.
func ownerOf(fact string) string {
	if !strings.HasPrefix(fact, "{") {
		return ""
	}
	return label.FindString(fact)
}

func (c *comparison) verify(fact string) {
	subject, was, _ := strings.Cut(fact, ": ")
	owner := ownerOf(subject)
	is, found := c.current[c.successors[owner]+strings.TrimPrefix(subject, owner)]
	switch {
	case !found:
		c.broken = append(c.broken, fmt.Sprintf("%s is gone; it was %s", subject, was))
	case !c.match(was, is):
		c.broken = append(c.broken, fmt.Sprintf("%s has changed\n\twas %s\n\tis  %s", subject, was, is))
	}
}

// match reports whether two descriptions differ only in labels, and each released type has one successor.
func (c *comparison) match(was, is string) bool {
	if label.ReplaceAllString(was, "{}") != label.ReplaceAllString(is, "{}") {
		return false
	}
	successors := label.FindAllString(is, -1)
	for i, old := range label.FindAllString(was, -1) {
		if c.successors[old] == "" {
			c.successors[old] = successors[i]
			c.pending = append(c.pending, c.members[old]...)
		}
		if c.successors[old] != successors[i] {
			return false
		}
	}
	return true
}
