package generalize

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"testing"

	"github.com/wasl-nlp/wasl/internal/base/testenv"
	"github.com/wasl-nlp/wasl/internal/mt/bitext"
	"github.com/wasl-nlp/wasl/internal/mt/generalize/mcl"
)

func TestClustersAgreeWithMCL(t *testing.T) {
	t.Parallel()
	program := testenv.Program(t, "mcl")
	text, err := os.ReadFile(testenv.Data(t, "parallel/tatoeba-dev.ar"))
	if err != nil {
		t.Fatal(err)
	}
	graph := newAmbiguity(realLexicon(t), bitext.NewVocabulary(bitext.CountWords([]string{string(text)})))
	edges := graph.edges()

	var input bytes.Buffer
	for _, e := range edges {
		fmt.Fprintln(&input, e.A, e.B, e.Weight)
	}
	peer := exec.CommandContext(t.Context(), program, "-", "--abc", "-I", "2", "-o", "-")
	peer.Stdin = &input
	output, err := peer.Output()
	if err != nil {
		t.Fatal(err)
	}

	ours, sizes := mcl.Cluster(len(graph.counts), edges, 2), map[int32]int{}
	for _, cluster := range ours {
		sizes[cluster]++
	}
	var clusters, same, nodes int
	for line := range strings.Lines(string(output)) {
		members, among := strings.Fields(line), map[int32]bool{}
		var cluster int32
		for _, member := range members {
			node, _ := strconv.Atoi(member)
			cluster = ours[node]
			among[cluster] = true
		}
		clusters, nodes = clusters+1, nodes+len(members)
		if len(among) == 1 && sizes[cluster] == len(members) {
			same++
		}
	}
	t.Logf("%d of mcl's %d clusters are ours, member for member (%d lemmas, %d edges)",
		same, clusters, nodes, len(edges))
	// The two may differ where a lemma is torn evenly and rounding decides.
	if clusters < 1000 || float64(same) < 0.995*float64(clusters) {
		t.Error("too few agree")
	}
}
