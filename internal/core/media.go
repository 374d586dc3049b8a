package core

import (
	"context"

	"github.com/guildhall-chat/guildhall/internal/media"
	"github.com/guildhall-chat/guildhall/internal/media/store"
)

type mediaServices struct{ Media *media.Service }

func (s *Services) wireMedia(context.Context) error {
	files, err := store.Open(s.Settings.MediaURL, s.Settings.DataDir)
	if err != nil {
		return err
	}
	s.Media = &media.Service{Platform: s.Platform, Store: files}
	s.Sweeps = append(s.Sweeps, Sweep{Name: "attachments", Schedule: "@every 5s", Run: s.Media.SweepAttachments})
	return nil
}
