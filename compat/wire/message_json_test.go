package wire

import (
	"encoding/json"
	"flag"
	"reflect"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/guildhall-chat/guildhall/internal/message"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

func plainEvent(content string) Message {
	return Renderer{}.MessageEvent(&message.Posted{
		Message: &models.Message{ID: 1 << 60, ChannelID: 2, Content: content}, Member: &models.Member{},
	})
}

func wantReflectedBytes(t rapid.TB, name string, m Message) {
	got, _ := Messages{m, m}.AppendJSON(nil)
	want, err := shape.AppendJSON(nil, []Message{m, m})
	if err != nil || string(got) != string(want) {
		t.Errorf("%s: %v\n got %s\nwant %s", name, err, got, want)
	}
}

// vary calls check with each field of the struct changed in turn.
func vary(value reflect.Value, check func(name string)) {
	for about, field := range value.Fields() {
		kept := reflect.ValueOf(field.Interface())
		switch field.Interface().(type) {
		case Null:
			continue
		case Time:
			field.Set(reflect.ValueOf(Time(time.Unix(1700000000, 120000).In(time.FixedZone("", 3600)))))
		case json.RawMessage:
			field.SetBytes([]byte(`"7"`))
		default:
			change(field, check)
		}
		check(about.Name)
		field.Set(kept)
	}
}

func change(field reflect.Value, check func(name string)) {
	switch kind := field.Kind(); {
	case kind == reflect.Struct:
		vary(field, check)
	case kind == reflect.Pointer && field.IsNil():
		field.Set(reflect.New(field.Type().Elem()))
	case kind == reflect.Pointer:
		change(field.Elem(), check)
	case kind == reflect.Slice:
		field.Set(reflect.MakeSlice(field.Type(), 2, 2))
	case kind == reflect.String:
		field.SetString(`a "b"`)
	case kind == reflect.Bool:
		field.SetBool(true)
	default:
		field.SetInt(7)
	}
}

func TestEveryFieldOfAMessageIsWrittenAsEncodingJSONWould(t *testing.T) {
	m := plainEvent("hello")
	if !m.isPlain() {
		t.Fatal("a message of text alone is not written by hand")
	}
	vary(reflect.ValueOf(&m).Elem(), func(name string) { wantReflectedBytes(t, name, m) })
}

func TestAnyTextIsWrittenAsEncodingJSONWould(t *testing.T) {
	awkward := rapid.SampledFrom([]string{"", `"`, `\`, "\n", "\x7f", "<&>", "\u2028", "\u2029", "\xff", "🎲"})
	if seed := flag.Lookup("rapid.seed"); seed.Value.String() == "0" {
		_ = seed.Value.Set("1")
	}
	rapid.Check(t, func(t *rapid.T) {
		wantReflectedBytes(t, "content", plainEvent(rapid.String().Draw(t, "text")+awkward.Draw(t, "end")))
	})
}

func TestTimesHaveDiscordsLayout(t *testing.T) {
	got, _ := Time(time.Unix(1700000000, 120999).In(time.FixedZone("", 3600))).MarshalJSON()
	if want := `"2023-11-14T22:13:20.000120+00:00"`; string(got) != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
