package httpapi

import (
	"io"
	"mime/multipart"
	"net/url"
	"os"

	"github.com/guildhall-chat/guildhall/internal/fault"
)

// maxParts bounds the fields and files of one multipart body.
const maxParts = 64

// File is an uploaded file. It waits on disk, not in memory, and lasts as long as the call.
type File struct {
	// Field is the form's name for it, such as "files[0]".
	Field       string
	Name        string
	ContentType string
	Size        int64
	Content     io.ReadSeeker

	spool *os.File
}

func (c *Call) decodeMultipart(into any) (err error) {
	if c.Request.Body, err = c.bodyReader(c.op.maxUploads); err != nil {
		return err
	}
	parts, err := c.Request.MultipartReader()
	if err != nil {
		return readError(err)
	}
	form, room := url.Values{}, c.op.maxBody
	for range maxParts + 1 {
		part, err := parts.NextPart()
		if err == io.EOF { //nolint:errorlint // A wrapped EOF is a body cut short.
			return c.decodeFields(form, into)
		} else if err != nil {
			return readError(err)
		}
		if part.FileName() != "" && part.FormName() != "payload_json" {
			if err := c.spool(part); err != nil {
				return err
			}
			continue
		}
		text, err := io.ReadAll(io.LimitReader(part, room+1))
		if err != nil {
			return readError(err)
		} else if room -= int64(len(text)); room < 0 {
			return fault.ErrTooLarge
		}
		form.Add(part.FormName(), string(text))
	}
	return fault.ErrInvalid.Saying("A multipart body may have %d parts at most.", maxParts)
}

func (c *Call) spool(part *multipart.Part) error {
	file := &File{Field: part.FormName(), Name: part.FileName(), ContentType: part.Header.Get("Content-Type")}
	if !isText(file.Name) || !isText(file.ContentType) {
		return errNUL
	}
	var err error
	if file.spool, err = os.CreateTemp("", "guildhall-upload-"); err != nil {
		return err
	}
	_ = os.Remove(file.spool.Name()) // Where the system allows it now, not even a crash leaves the file behind.
	c.Files = append(c.Files, file)
	if file.Size, err = io.Copy(file.spool, part); err != nil {
		return readError(err)
	}
	file.Content = io.NewSectionReader(file.spool, 0, file.Size)
	return nil
}

func (c *Call) discardUploads() {
	for _, file := range c.Files {
		file.spool.Close()
		_ = os.Remove(file.spool.Name())
	}
}
