package detoktable

import (
	"bufio"
	"fmt"
	"io"
	"strings"

	"github.com/wasl-nlp/wasl/internal/morphology/detok"
)

// WriteSRILM writes summed entries as a map for SRILM's disambig: a line for each segmented form,
// followed by each surface and its probability. A form is one word there, so its tokens are joined
// by underscores, as CAMeL Tools joins them.
func WriteSRILM(w io.Writer, entries []detok.Entry) error {
	out := bufio.NewWriter(w)
	for group, total := range detok.Groups(entries) {
		fmt.Fprint(out, strings.ReplaceAll(group[0].Segmented, " ", "_"))
		for _, e := range group {
			fmt.Fprintf(out, "\t%s %.6g", e.Surface, float64(e.Count)/float64(total))
		}
		fmt.Fprintln(out)
	}
	return out.Flush()
}
