added:
  - 動働 戶戸 姐姊 吉𠮷 青靑 教敎
cut: []
