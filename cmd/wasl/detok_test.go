package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// detokCorpus teaches a seat of hamza that the rules do not give, and one that only context gives.
var detokCorpus = strings.Repeat("رأى المعلم أصدقاءه في الأردن\nحضر أبناؤها إلى المدرسة\nذهبت مع أبنائها\nتكلمت عن أبنائها\n", 5)

func wantOutput(t *testing.T, stdin, want, commandLine string) {
	t.Helper()
	if got := invoke(t, stdin, strings.Fields(commandLine)...).ok().stdout; got != want {
		t.Errorf("wasl %s: got %q, want %q", commandLine, got, want)
	}
}

func TestDetokByRules(t *testing.T) {
	got := invoke(t, "و+ ل+ ال+ لجنة و+\n\n+هم مكتبة +ها\n", "detok", "--scheme", "D3").ok()
	if want := "وللجنة و\n\nهم مكتبتها\n"; got.stdout != want {
		t.Errorf("got %q, want %q", got.stdout, want)
	}
	if want := "stranded proclitic 1, stranded pronoun 1"; !strings.Contains(got.stderr, want) {
		t.Errorf("no %q in %q", want, got.stderr)
	}
	wantOutput(t, "الي ال+ اردن\n", "إلى الأردن\n", "detok --scheme D3 --norm red --enrich after")
	wantOutput(t, "l+ Al+ ljnp mktbp +hm\n", "lljnp mktbthm\n", "detok --scheme D3 --encoding buckwalter --buckwalter")

	invoke(t, "", "detok", "--method", "T+R").fails(exitInvalid, "needs a table")
	invoke(t, "", "detok", "--method", "X").fails(exitInvalid, "T+R+LM")
	invoke(t, "", "detok", "--scheme", "D9").fails(exitInvalid, `unknown scheme "D9"`)
	invoke(t, "", "detok", "--enrich", "after").fails(exitInvalid, "the norm is raw")
}

func TestDetokWithABuild(t *testing.T) {
	inFolderWith(t, map[string]string{"corpus.txt": detokCorpus})
	invoke(t, "", strings.Fields("build --input corpus.txt --output enr --schemes D3,UT --norm enr --order 3")...).ok()
	invoke(t, "", strings.Fields("build --input corpus.txt --output red --schemes D3,UT --norm red --order 3")...).ok()

	const tokens = "أصدقاء +ه\nحضر أبناء +ها\n"
	wantOutput(t, tokens, "أصدقائه\nحضر أبنائها\n", "detok --build enr --scheme D3 --method R")
	wantOutput(t, tokens, "أصدقاءه\nحضر أبنائها\n", "detok --build enr --scheme S5SF --method T+R")
	wantOutput(t, tokens, "أصدقاءه\nحضر أبناؤها\n", "detok --build enr --scheme D3")
	wantOutput(t, "حضر ابناء +ها الي ال+ اردن\n", "حضر ابناؤها الي الاردن\n", "detok --build red --scheme D3 --norm red")
	wantOutput(t, "حضر ابناء +ها الي ال+ اردن\n", "حضر أبناؤها إلى الأردن\n", "detok --build red --scheme D3 --enrich joint")

	table := filepath.Join("enr", "current", "D3", "detok.parquet")
	for commandLine, phrases := range map[string][]string{
		"--build enr":                                            {"scheme TB", "D3"},
		"--build enr --scheme D3 --norm red":                     {"norm enr", "to be red"},
		"--norm enr --table " + table:                            {"scheme D3", "to be TB"},
		"--build enr --scheme D3 --lm enr/current/D3/3gram.bin":  {"scheme D3", "UT"},
		"--build enr --scheme D3 --lm enr/current/D3/3gram.arpa": {"segmented text", "UT"},
		"--build enr --scheme D3 --lm red/current/UT/3gram.bin":  {"norm red", "norm enr"},
	} {
		invoke(t, tokens, strings.Fields("detok "+commandLine)...).fails(exitInvalid, phrases...)
	}

	data, err := os.ReadFile(table)
	if err != nil {
		t.Fatal(err)
	}
	data[4] ^= 0xff // the first page's header
	if err := os.WriteFile(table, data, 0o600); err != nil {
		t.Fatal(err)
	}
	invoke(t, tokens, "detok", "--build", "enr", "--scheme", "D3").fails(exitInvalid, "detok.parquet", `column "segmented" is damaged at byte 4`)
}

func TestTableLearnAndExport(t *testing.T) {
	inFolderWith(t, map[string]string{
		"camel.txt": "و+_اصدقاء_+ه -LRB- معا\n", "original.txt": "وأصدقاؤه (معاً\n",
		"longer.txt": "وأصدقاؤه معاً\nسطر\n", "other.txt": "نص لا صلة له\n",
	})
	learn := func(segmented, original string) invocation {
		return invoke(t, "", "table", "learn", "--segmented", segmented, "--original", original, "--norm", "red", "--output", "t.parquet")
	}
	learn("camel.txt", "longer.txt").fails(exitInvalid, "camel.txt has 1 lines", "longer.txt has 2")
	learn("camel.txt", "other.txt").fails(exitInvalid, "same text")
	learn("original.txt", "original.txt").fails(exitInvalid, "segmented file")
	if _, err := os.Stat("t.parquet"); err == nil {
		t.Error("a failed run left a table")
	}

	learn("camel.txt", "original.txt").fails(exitOK, "1 of the 3 words")
	wantOutput(t, "و+ اصدقاء +ه\n", "وأصدقاؤه\n", "detok --table t.parquet --norm red --enrich joint")
	wantOutput(t, "", "معا\tمعا 1\nو+_اصدقاء_+ه\tوأصدقاؤه 1\n", "table export t.parquet")
}
