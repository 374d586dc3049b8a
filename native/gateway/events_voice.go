package gateway

func (t *Table) voiceEvents() {}
