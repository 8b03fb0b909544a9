package cell

import (
	"math/rand/v2"
	"strconv"
	"testing"
)

func TestRealAgreesWithStrconv(t *testing.T) {
	texts, random := []string{"0", ".5", "5.", "-1.5", "+2", "1e3", "Inf", "999999999999999", "9007199254740993"}, rand.New(rand.NewPCG(1, 2))
	for range 10_000 {
		texts = append(texts, strconv.FormatFloat(random.ExpFloat64()*1000, 'f', random.IntN(15), 64))
	}
	for _, text := range texts {
		if want, _ := strconv.ParseFloat(text, 64); Real([]byte(text)) != want {
			t.Errorf("%s is read as %v", text, Real([]byte(text)))
		}
	}
}
