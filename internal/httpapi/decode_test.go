package httpapi

import (
	"errors"
	"net/url"
	"slices"
	"testing"

	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/models"
)

type fuzzInput struct {
	Text  string                  `json:"text"`
	ID    models.ID               `json:"id"`
	Flag  *bool                   `json:"flag"`
	Texts []string                `json:"texts"`
	Maybe models.Optional[string] `json:"maybe"`
	Inner struct {
		Text string `json:"text"`
	} `json:"inner"`
}

// check holds for every input: it is refused as the caller's fault, or gives text that Postgres can store.
func (in *fuzzInput) check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		if problem, ok := errors.AsType[*fault.Error](err); !ok || problem.Kind != fault.Invalid {
			t.Fatalf("refused with %v", err)
		}
		return
	}
	for _, text := range append(in.Texts, in.Text, in.Maybe.Value, in.Inner.Text) {
		if !isText(text) {
			t.Fatalf("let %q through", text)
		}
	}
	if in.ID < 0 {
		t.Fatalf("let id %d through", in.ID)
	}
}

func FuzzDecodeJSON(f *testing.F) {
	for _, seed := range []string{
		`{"text":"a\\u0000","id":9223372036854775807}`, `{"maybe":"\u0000"}`, "\xff\xfe{\x00}\x00", `{"id":"-1"}`,
		`{"texts":["\ud800"],"inner":{"text":"\\\u0000"}}`, "\xef\xbb\xbf[",
	} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, body []byte) {
		var in fuzzInput
		in.check(t, DecodeJSON(body, &in))
		in = fuzzInput{}
		in.check(t, reading{coerce: true}.decode(body, &in))
	})
}

func FuzzDecodeForm(f *testing.F) {
	for _, seed := range []string{"text=%00", "id=1&flag=1", "texts=a&texts=%ff", `texts=["\u0000"]`, `inner={"text":"\u0000"}`} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, query string) {
		form, _ := url.ParseQuery(query)
		var in fuzzInput
		in.check(t, decodeForm(form, &in))
	})
}

func TestCoercionRespellsOnlyWhatIsExact(t *testing.T) {
	var in struct {
		Seconds models.Optional[int] `json:"seconds"`
		Fields  []struct {
			Value string `json:"value"`
		} `json:"fields"`
		ID    models.ID `json:"id"`
		Limit *int      `json:"limit"`
	}
	lenient := reading{coerce: true}
	err := lenient.decode([]byte(`{"seconds":10.0,"limit":"7","fields":[{"value":1.50},{"value":"x"}],"id":1234567890123456789}`), &in)
	if err != nil || in.Seconds.Value != 10 || *in.Limit != 7 || in.Fields[0].Value != "1.50" || in.ID != 1234567890123456789 {
		t.Fatalf("got %+v, %v", in, err)
	}
	for _, body := range []string{`{"limit":1.5}`, `{"limit":"many"}`, `{"limit":1e400}`, `{"fields":[{"value":{}}]}`} {
		if err := lenient.decode([]byte(body), &in); !errors.Is(err, fault.ErrInvalid) {
			t.Errorf("%s: got %v", body, err)
		}
	}
}

func TestAQueryStringFillsEachKindOfField(t *testing.T) {
	form, _ := url.ParseQuery("text=true&id=1234567890123456789&flag=1&texts=a&texts=7&maybe=null")
	var in fuzzInput
	err := decodeForm(form, &in)
	if err != nil || in.Text != "true" || in.ID != 1234567890123456789 || !*in.Flag ||
		!slices.Equal(in.Texts, []string{"a", "7"}) || in.Maybe != models.Some("null") {
		t.Fatalf("got %+v, %v", in, err)
	}
}
