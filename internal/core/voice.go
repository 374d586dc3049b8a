package core

type voiceServices struct{}

func (s *Services) wireVoice() {}
