package message

import (
	"cmp"
	"context"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/guildhall-chat/guildhall/internal/component"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/httpapi"
	"github.com/guildhall-chat/guildhall/models"
)

const (
	// MaxUploads is the largest multipart body of a send or an edit, in bytes.
	MaxUploads = 25 << 20

	maxFiles         = 10
	maxFileText      = 1024
	maxWaveform      = 400
	attachmentScheme = "attachment://"
	spoilerFlag      = 1 << 3
)

// ErrTooManyFiles refuses a message with more files than it may hold.
var ErrTooManyFiles = fault.New(fault.Invalid, "too_many_attachments", "A message may have 10 files at most.")

// FileNote is what a sender says about a file, with Discord's field names.
type FileNote struct {
	// ID is an attachment's id, or the number of a file in the request.
	ID           models.ID `json:"id"`
	Filename     string    `json:"filename"`
	Title        string    `json:"title"`
	Description  string    `json:"description"`
	DurationSecs float64   `json:"duration_secs"`
	Waveform     string    `json:"waveform"`
	Spoiler      bool      `json:"is_spoiler"`
}

// Upload is a file to attach: bytes, or else the address of an earlier native upload.
type Upload struct {
	FileNote
	Content  io.ReadSeeker
	Size     int64
	AssetURL string
}

// Uploads pairs a request's files with the notes that name them by number.
func Uploads(files []*httpapi.File, notes []FileNote) []Upload {
	var uploads []Upload
	for position, file := range files {
		number, err := models.ParseID(strings.TrimSuffix(strings.TrimPrefix(file.Field, "files["), "]"))
		if err != nil {
			number = models.ID(position)
		}
		upload := Upload{Content: file.Content, Size: file.Size}
		if i := noteOn(notes, number); i >= 0 {
			upload.FileNote = notes[i]
		}
		upload.Filename = cmp.Or(upload.Filename, file.Name)
		uploads = append(uploads, upload)
	}
	return uploads
}

func noteOn(notes []FileNote, id models.ID) int {
	return slices.IndexFunc(notes, func(note FileNote) bool { return note.ID == id })
}

func checkUploads(check *fault.Check, uploads []Upload) {
	for i, upload := range uploads {
		upload.check(check, i)
	}
}

func (n FileNote) check(check *fault.Check, index int) {
	path := "attachments." + strconv.Itoa(index)
	check.Length(path+".filename", n.Filename, 0, maxFileText)
	check.Length(path+".title", n.Title, 0, maxFileText)
	check.Length(path+".description", n.Description, 0, maxFileText)
	check.Length(path+".waveform", n.Waveform, 0, maxWaveform)
	check.That(n.DurationSecs >= 0 && n.DurationSecs <= math.MaxInt32, path+".duration_secs", "Must be a length of time.")
}

// onto returns the file with what the note says. What it leaves empty stays.
func (n FileNote) onto(file models.Attachment) models.Attachment {
	file.Title, file.Description = cmp.Or(n.Title, file.Title), cmp.Or(n.Description, file.Description)
	file.DurationSecs, file.Waveform = cmp.Or(n.DurationSecs, file.DurationSecs), cmp.Or(n.Waveform, file.Waveform)
	if n.Spoiler || strings.HasPrefix(file.Filename, "SPOILER_") {
		file.Flags |= spoilerFlag
	}
	return file
}

// saveFiles returns what it saved even when it fails, for the caller to discard.
func (s *Service) saveFiles(ctx context.Context, uploads []Upload) (saved []models.Attachment, err error) {
	if len(uploads) > maxFiles {
		return nil, ErrTooManyFiles
	}
	for _, upload := range uploads {
		file, err := s.saveFile(ctx, upload)
		if err != nil {
			return saved, err
		}
		saved = append(saved, upload.onto(file))
	}
	return saved, nil
}

// saveFile copies a native upload, since an attachment goes with its message and an upload stays.
func (s *Service) saveFile(ctx context.Context, upload Upload) (models.Attachment, error) {
	if upload.Content != nil {
		return s.Media.SaveAttachment(ctx, upload.Filename, upload.Content, upload.Size)
	}
	return s.Media.AttachUpload(ctx, upload.AssetURL, upload.Filename)
}

// checkFiles checks what can only be known once a message's files are saved.
func checkFiles(m *models.Message) error {
	var check fault.Check
	component.CheckAttachments(&check, m.Extra.Components, m.Attachments)
	return check.Err()
}

// Discard gives up the files of a composed message that will not be stored.
func (s *Service) Discard(ctx context.Context, posted *Posted) {
	// Should the outcome of a commit be unknown, the files that it lists are kept.
	s.Media.DiscardAttachments(ctx, posted.Attachments)
}
