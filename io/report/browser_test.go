package report_test

import (
	"context"
	"encoding/json"
	"html"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/wasl-nlp/wasl/internal/base/testenv"
	"github.com/wasl-nlp/wasl/io/report"
)

const markup = `<script>document.title="run"</script><img src="x.png">&amp;</table>`

func samplePage() report.Page {
	words := report.Table{Caption: markup, Columns: []string{"Tokens", "Count"}}
	words.Add(report.Corpus("و+ مكتبة +هم"), report.Count(1234567))
	words.Add(report.Corpus("C++"), report.Number(math.NaN(), 1))
	words.Add(report.Corpus(markup), report.Change(7.24, 1))
	chart := report.Chart{Title: "Errors", Decimals: 1}
	chart.Add("C", 40)
	chart.Add("R", 10)
	chart.Add(markup, math.NaN())
	return report.Page{Title: "Sample", Sections: []report.Section{
		{Title: "Words", Warnings: []string{markup}, Charts: []report.Chart{chart}, Tables: []report.Table{words}},
	}}
}

// observer frames the report at a phone's width and notes what the browser made of it.
const observer = `<!DOCTYPE html><meta charset="utf-8"><pre></pre>
<iframe src="report.html" width="360" onload="observe(this.contentDocument)"></iframe>
<script>
function observe(page) {
	const all = selector => [...page.querySelectorAll(selector)];
	const left = (node, i) => {
		const range = page.createRange();
		range.setStart(node.firstChild, i);
		range.setEnd(node.firstChild, i + 1);
		return range.getBoundingClientRect().left;
	};
	const [arabic, latin] = all("bdi"), bars = all(".bar").map(bar => bar.getBoundingClientRect().width);
	document.querySelector("pre").textContent = JSON.stringify({
		Title: page.title,
		Cells: all("td").map(cell => cell.textContent),
		Warning: page.querySelector(".warnings li").textContent,
		Intruders: all("script, img, link, iframe").length,
		BarPercent: bars.map(width => Math.round(100 * width / bars[0])),
		ArabicRunsLeftwards: [0, 1, 3, 9, 10].map(i => left(arabic, i)).every((x, i, xs) => i == 0 || x < xs[i - 1]),
		LatinRunsRightwards: left(latin, 0) < left(latin, 2),
		ScrollsSideways: page.documentElement.scrollWidth > page.documentElement.clientWidth,
	});
}
</script>`

type observation struct {
	Title, Warning                                            string
	Cells                                                     []string
	Intruders                                                 int
	BarPercent                                                []int
	ArabicRunsLeftwards, LatinRunsRightwards, ScrollsSideways bool
}

func TestInBrowser(t *testing.T) {
	chromium := testenv.Program(t, "chromium")
	dir := t.TempDir()
	file, err := os.Create(filepath.Join(dir, "report.html"))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	if err := report.Write(file, samplePage()); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(filepath.Join(dir, "observer.html"), []byte(observer), 0o600); err != nil {
		t.Fatal(err)
	}

	dom := render(t, chromium, filepath.Join(dir, "observer.html"))
	notes := regexp.MustCompile(`(?s)<pre>(.*?)</pre>`).FindStringSubmatch(dom)
	var got observation
	if notes == nil || json.Unmarshal([]byte(html.UnescapeString(notes[1])), &got) != nil {
		t.Fatalf("the browser noted nothing:\n%s", dom)
	}
	want := observation{
		Title:               "Sample",
		Warning:             markup,
		Cells:               []string{"و+ مكتبة +هم", "1,234,567", "C++", "–", markup, "+7.2"},
		BarPercent:          []int{100, 25, 0},
		ArabicRunsLeftwards: true,
		LatinRunsRightwards: true,
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

// render returns the document of a local page once it has loaded.
func render(t *testing.T, chromium, path string) string {
	t.Helper()
	args := []string{
		"--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
		"--disable-component-update", "--disable-sync", "--user-data-dir=" + t.TempDir(),
		"--host-resolver-rules=MAP * ~NOTFOUND", "--allow-file-access-from-files", "--dump-dom",
	}
	if os.Geteuid() == 0 {
		args = append(args, "--no-sandbox") // Chromium does not start as root without it
	}
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	defer cancel()
	dom, err := exec.CommandContext(ctx, chromium, append(args, "file://"+path)...).Output()
	if err != nil {
		t.Fatalf("chromium: %v", err)
	}
	return string(dom)
}
