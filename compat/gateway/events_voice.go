package gateway

func (t *table) voiceEvents() {}
