# What must rank above what. Each case lists records, best first, as cells of the `dc` profile.
# Identifiers are given in the opposite order, so that no case passes on a tie.
- why: a title match outranks a description match
  q: 戒嚴
  records:
    - {題名: 解除戒嚴的經過與其後數年間的幾場座談}
    - {題名: 傳單, 描述: 戒嚴，戒嚴，戒嚴}
- why: a description match outranks a keyword match, which the brief display does not show
  q: 返鄉
  records:
    - {題名: 信, 描述: 談返鄉的事}
    - {題名: 信, 關鍵字: 返鄉}
- why: the whole title outranks a short title that holds it, and that a long one
  q: 家書
  records:
    - {題名: 家書}
    - {題名: 家書兩封}
    - {題名: 寄自舟山的家書兩封及其信封}
- why: the typed spelling outranks a variant
  q: 余
  records:
    - {題名: 余家的族譜與地契}
    - {題名: 餘糧}
- why: the typed spelling outranks a variant when that is the rarer one too
  q: 餘
  records:
    - {題名: 餘糧}
    - {題名: 余家的族譜與地契}
- why: the typed spelling outranks a variant that is a whole title
  q: 臺南
  records:
    - {題名: 臺南的廟宇}
    - {題名: 台南}
- why: a variant outranks a synonym
  q: 台權會
  records:
    - {題名: 台權會歷年的工作報告與會員名冊}
    - {題名: 臺權會歷年的工作報告}
    - {題名: 台灣人權促進會}
- why: a year as typed outranks its other spellings
  q: "1931"
  records:
    - {題名: 1931 年的講演會海報}
    - {題名: 昭和6年}
- why: the field counts before the spelling
  q: 勞動
  records:
    - {題名: 勞働組合}
    - {題名: 海報, 描述: 勞動組合}
- why: a match in two fields outranks a match in one
  q: 監獄
  records:
    - {題名: 監獄報告, 描述: 監獄的處遇}
    - {題名: 監獄報告}
- why: both alternatives outrank one
  q: 死刑 OR 冤獄
  records:
    - {題名: 死刑與冤獄}
    - {題名: 死刑}
