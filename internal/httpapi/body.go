package httpapi

import (
	"bytes"
	"errors"
	"io"
	"net/http"
	"net/url"
	"os"
	"strings"
	"time"

	"github.com/guildhall-chat/guildhall/internal/fault"
)

// A body has bodyGrace to arrive, plus the time that its declared length takes at slowestUpload bytes a second.
const (
	bodyGrace     = 10 * time.Second
	slowestUpload = 64 << 10
	longestUpload = 10 * time.Minute
)

const (
	// smallBody is how much of a refused body net/http reads by itself.
	smallBody   = 256 << 10
	lingerBytes = 128 << 20
	lingerTime  = 5 * time.Second
)

var (
	errTooSlow = fault.New(fault.TooSlow, "request_timeout", "The request body arrived too slowly.")
	errEncoded = fault.New(fault.UnsupportedMedia, "unsupported_media_type", "Compressed request bodies are not taken.")
)

func bodyTime(length int64) time.Duration {
	switch {
	case length == 0:
		return 0
	case length < 0:
		return 6 * bodyGrace
	}
	return bodyGrace + time.Duration(min(length/slowestUpload, int64(longestUpload/time.Second)))*time.Second
}

// boundBodyTime also covers the rest of a body that net/http reads after the handler has refused it.
func (c *Call) boundBodyTime() {
	if allowed := bodyTime(c.Request.ContentLength); allowed > 0 {
		_ = http.NewResponseController(c.Writer).SetReadDeadline(time.Now().Add(allowed))
	}
}

// refuse answers at once, and then lets a large body run out for a moment: many clients read no reply until they have
// sent everything, and would otherwise see only a broken pipe.
func (c *Call) refuse(err error, body io.Reader) {
	controller := http.NewResponseController(c.Writer)
	length := c.Request.ContentLength
	lingers := (length < 0 || length > smallBody) && !errors.Is(err, errTooSlow) && controller.EnableFullDuplex() == nil
	if lingers {
		c.Writer.Header().Set("Connection", "close")
	}
	c.fail(err)
	if lingers && controller.Flush() == nil && controller.SetReadDeadline(time.Now().Add(lingerTime)) == nil {
		_, _ = io.CopyN(io.Discard, body, lingerBytes)
	}
}

// Body reads the whole body, within the route's limit.
func (c *Call) Body() ([]byte, error) {
	reader, err := c.bodyReader(c.op.maxBody)
	if err != nil {
		return nil, err
	}
	// Memory is taken as bytes arrive, not on the word of Content-Length.
	body := bytes.NewBuffer(make([]byte, 0, min(max(c.Request.ContentLength, 0), 16<<10)+bytes.MinRead))
	_, err = body.ReadFrom(reader)
	return body.Bytes(), readError(err)
}

func (c *Call) bodyReader(limit int64) (io.ReadCloser, error) {
	if encoding := c.Request.Header.Get("Content-Encoding"); encoding != "" && !strings.EqualFold(encoding, "identity") {
		return nil, errEncoded
	}
	if c.Request.ContentLength > limit {
		return nil, fault.ErrTooLarge
	}
	return http.MaxBytesReader(c.Writer, c.Request.Body, limit), nil
}

func readError(err error) error {
	if _, tooLarge := errors.AsType[*http.MaxBytesError](err); tooLarge {
		return fault.ErrTooLarge
	}
	switch {
	case err == nil:
		return nil
	case errors.Is(err, os.ErrDeadlineExceeded):
		return errTooSlow
	}
	return fault.ErrInvalid.Saying("The request body is cut short or malformed.")
}

func (c *Call) bind(in any) error {
	if _, none := in.(*None); none {
		return nil
	}
	if c.reads() || c.Request.Method == http.MethodDelete {
		return c.Query(in)
	}
	return c.Decode(in)
}

// Query reads the query string into a struct, by its json tags.
func (c *Call) Query(into any) error { return decodeForm(c.Request.URL.Query(), into) }

// Decode reads the body: JSON whatever its declared type, a form, or on an Uploads route a multipart form.
// An empty body leaves into as it is.
func (c *Call) Decode(into any) error {
	contentType := strings.ToLower(c.Request.Header.Get("Content-Type"))
	if c.op.maxUploads > 0 && strings.HasPrefix(contentType, "multipart/") {
		return c.decodeMultipart(into)
	}
	body, err := c.Body()
	if err != nil {
		return err
	}
	// curl labels JSON as a form unless told otherwise.
	if strings.HasPrefix(contentType, "application/x-www-form-urlencoded") && looksLikeForm(body) {
		if form, err := url.ParseQuery(string(body)); err == nil {
			return c.decodeFields(form, into)
		}
	}
	return c.op.reading.decode(body, into)
}

func looksLikeForm(body []byte) bool {
	name, _, found := bytes.Cut(body, []byte("="))
	return found && !bytes.ContainsAny(name, `{["`)
}

// decodeFields reads a form, in which the field payload_json stands for the whole body.
func (c *Call) decodeFields(form url.Values, into any) error {
	if form.Has("payload_json") {
		return c.op.reading.decode([]byte(form.Get("payload_json")), into)
	}
	return decodeForm(form, into)
}
