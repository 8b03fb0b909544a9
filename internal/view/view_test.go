package view

import (
	"net/url"
	"reflect"
	"strings"
	"testing"
)

func parse(t *testing.T, address string) (Options, error) {
	t.Helper()
	query, err := url.ParseQuery(address)
	if err != nil {
		t.Fatal(err)
	}
	return Parse(query)
}

func TestAddressesRoundTrip(t *testing.T) {
	for _, address := range []string{
		"epsilon=auto&view=gates",
		"layout=auto&level=auto&view=gates",
		"filter=degree&filter2=community&is2=3&layout=distances&level=0&min=2&view=both",
		"camera=-1.5%2C2%2C0.25&effort=0&epsilon=7&from=a+b&layout=file&length=1%2Fw&method=skip&stretch=1.5&to=%26&view=both",
		"epsilon=auto&max_gates=50&pin=a&pin=b&view=original",
	} {
		if o, err := parse(t, address); err != nil || o.Query().Encode() != address {
			t.Errorf("%s came back as %s, %v", address, o.Query().Encode(), err)
		}
	}
}

func TestBlankFieldsKeepTheirDefaults(t *testing.T) {
	if o, err := parse(t, "epsilon=&stretch=&effort=&max_gates=&from=&view="); err != nil || !reflect.DeepEqual(o, Default()) {
		t.Errorf("got %+v, %v", o, err)
	}
}

func TestAGateBudgetWinsOverEpsilon(t *testing.T) {
	if o, err := parse(t, "epsilon=4&max_gates=9"); err != nil || o.Query().Encode() != "epsilon=auto&max_gates=9&view=gates" {
		t.Errorf("got %+v, %v", o, err)
	}
}

func TestALevelExcludesOtherWaysToChooseGates(t *testing.T) {
	for address, valid := range map[string]bool{"level=1&epsilon=auto": true, "level=1&epsilon=4": false, "level=auto&max_gates=9": false} {
		if _, err := parse(t, address); (err == nil) != valid {
			t.Errorf("%s gave %v", address, err)
		}
	}
}

func TestBadValuesAreNamed(t *testing.T) {
	for _, address := range []string{
		"epsilon=1", "epsilon=0", "epsilon=2.5", "view=side", "layout=circle", "method=magic", "effort=-1", "effort=999",
		"level=-1", "level=top", "stretch=0.5", "stretch=NaN", "camera=1,2", "camera=1,2,0", "camera=1,Inf,3",
	} {
		name, value, _ := strings.Cut(address, "=")
		if _, err := parse(t, address); err == nil || !strings.Contains(err.Error(), name) || !strings.Contains(err.Error(), value) {
			t.Errorf("%s gave %v", address, err)
		}
	}
}

func TestEveryParameterIsReadAndWritten(t *testing.T) {
	address := "view=both&epsilon=5&method=skip&effort=0&stretch=1.5&length=w&layout=force&from=a&to=b&color=attribute:a:b" +
		"&size=degree&labels=off&filter=distance&near=c&is=d&min=0&max=-2.5&select=0&open=7&open=007&pin=1,-2,Smith,+J." +
		"&route=only&scale=numbers&label=id&regions=off&sort=-degree&rows=gates&filter2=pagerank&min2=0.5&sheet=plots&verify=on&renderer=webgl&camera=1,2,3"
	want, _ := url.ParseQuery(address)
	o, err := Parse(want)
	if err != nil || o.Rest != nil || !reflect.DeepEqual(Known(want), want) || !reflect.DeepEqual(o.Query(), want) || o.Pins[0] != (Pin{1, -2, "Smith, J."}) {
		t.Errorf("got %+v, %v", o, err)
	}
	for _, p := range allParams() {
		if !want.Has(p.name) && !strings.ContainsAny(p.name, "_2345678") && p.name != "level" {
			t.Errorf("%s is not tested", p.name)
		}
	}
}

func TestBadValuesOfLenientParametersKeepTheirDefaults(t *testing.T) {
	o, err := parse(t, "color=pink&labels=maybe&min=NaN&pin=1,2&sheet=x&utm_source=mail")
	if len(o.Rest) != 6 {
		t.Errorf("kept %v", o.Rest)
	}
	if o.Rest = nil; err != nil || !reflect.DeepEqual(o, Default()) {
		t.Errorf("got %+v, %v", o, err)
	}
}
