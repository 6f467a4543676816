package wordstats

import (
	"math"
	"testing"
)

func TestProfilesCountEachSlotInAnySpelling(t *testing.T) {
	var corpus Corpus
	for range 4 {
		corpus.Add([]byte("في إدارة الادارة، وإِدارة بالإدارة إدارتها إدارات"))
	}
	table := Count(&corpus).Add(map[string]int64{"لإدارة": 16, "الإدارة": 8})
	profile := table.Profile("أدارة")
	for slot, want := range map[Slot]float64{
		Bare: 4, Definite: 16, AfterWa: 4, AfterBi: 0, AfterLi: 16, Possessed: 4, Declined: 4,
	} {
		if got := profile.Levels[slot].Count(); got != want {
			t.Errorf("slot %d: got %v, want %v", slot, got, want)
		}
	}
	if lifts := profile.Lifts; lifts[AfterPreposition] <= 0 || lifts[BeforeDefinite] <= 0 || lifts[AfterPause] >= 0 {
		t.Errorf("the lifts %v do not show the company that the word kept", lifts)
	}
	if table.Profile("مدرسة") != (Profile{}) {
		t.Error("an unseen form has a profile")
	}
}

func TestLevelsKeepCountsToATenth(t *testing.T) {
	for count := 1.0; count < 1e15; count = math.Ceil(count * 1.7) {
		if got := LevelOf(count).Count(); math.Abs(got/count-1) > 0.1 {
			t.Errorf("%v came back as %v", count, got)
		}
	}
}
