# Corrections to the classes of variant characters that are derived from OpenCC's tables (model-labelled).
# After a change here, run `diancang reindex`.

# Groups of characters that count as one, though OpenCC does not link them.
added:
  # Japanese forms
  - 動働 吉𠮷 高髙 崎﨑嵜 濱濵 邊邉 橋槗 柳栁 桑桒 富冨 島嶋嶌 野埜 松枩 淵渕
  - 國圀囯 疊疉 娛娯 妒妬 窗窓窻牕 廳廰 纏纒 叱𠮟 頰頬 插揷 攜擕 寫冩 壻婿 劍劒劔
  - 刃刄 莓苺 麻蔴 籠篭 賤賎 諫諌 鶯鴬 頸頚 壺壷 靭靱韌 灌潅 礦砿 蕊蘂蕋 爾尓
  - 驒騨 顛顚 囊嚢 屏屛 瀆涜 吞呑 喻喩 仞仭 莊庒 讚讃 脅脇 穗穂 櫸欅
  # Old printed forms
  - 戶戸 青靑 教敎 清淸 告吿 尚尙 飲飮 俞兪 偷偸 隸隷 鬥鬦 廄廐
  # Forms found in manuscripts and older books
  - 姐姊 你伱 歷厯 略畧 夜亱 冤寃 究䆒 往徃 恩㤙 款欵 涵㴠 淫婬 澗㵎 煮煑
  - 熙煕熈 珍珎 留畱 疏疎踈 皋臯 看㸔 碗盌 秋秌 稿稾 競竸 糕餻 總縂緫 罰罸 考攷
  - 聯聨 胸胷 船舩 草艸 葬塟 蓋葢 藝兿 虎乕 處䖏 蛇虵 襪韈 解觧 象𧰼 賓賔
  - 辭辤 迴廻逥 遍徧 醫毉 鎖鏁 閉閇 關闗 陰隂 雁鴈 雜襍 飯飰 體躰軆 鬧閙 鵝鵞
  - 黏粘 鼓皷 事亊 京亰 備俻 傘繖 冒冐 函凾 刊刋 劫刧刦刼 勢㔟 匆怱悤 博愽 叫呌
  - 啖啗 喧諠 器噐 回囘囬 因囙 土圡 址阯 場塲 多夛 夢夣 奇竒 妙玅 嫩嫰 學斈
  - 宜冝 寇冦 寶寳寚 岸㟁 峨峩 帆㠶 帽㡌 年秊 庶庻 廟庿 廿卄 卅丗 彙彚 怪恠
  - 慚慙 憩憇 捷㨗 揪揫 散㪚 於扵 旁㫄 昂昻 明朙 昏昬 暖煖 曳曵 最冣 望朢
  - 本夲 朵朶 栗㮚 柿柹 梅楳 梨棃 棋碁 概槩 榨搾 沿㳂 法灋 涅湼 游㳺 溉漑
  - 潛濳 災烖 炮砲礮 犁犂 猿猨 玨珏 琴琹 璃瓈 瓷甆 畝畆 番畨 盞琖 睹覩 磚甎塼
  - 祀禩 窯窰 策筞 節莭 紙帋 綿緜 羈覊 翻繙 耀燿 耕畊 肯肎 腸膓 臘﨟 蝶蜨
  - 裙帬 覓覔 貳弍 賢贒 趁趂 蹄蹏 躲躱 輩軰 農辳 逃迯 邦邫 酬酧 醇醕 鉛鈆
  - 銜啣 鐵銕 隙𨻶 鞋鞵 韭韮 頤頥 餐飡 馱䭾 鬱欝 鼠䑕 崙崘 昆崐 麟麐 彝彞
  - 紮紥 涂凃 侯矦 叔尗 卮巵 崖厓 映暎 軟輭 鬥鬬 敕勑 灩灔 鬢鬂 萼蕚 庵葊
  - 苔菭 尪尫 澗磵 塚塜 館舘
  # Radicals that text copied from a PDF has in place of the character
  - 民⺠ 西⻄ 長⻑ 青⻘ 食⻝ 鬼⻤ 黃⻩ 齊⻫⻬ 齒⻭⻮ 龍⻯⻰ 龜⻲ 骨⻣ 麥⻨ 見⻅
  - 角⻆ 貝⻉ 車⻋ 門⻔ 韋⻙ 頁⻚ 風⻛ 飛⻜ 馬⻢ 魚⻥ 鳥⻦ 雨⻗ 足⻊ 兀⺎

# Pairs that OpenCC swaps inside a few words, though they are different words in themselves.
cut:
  - 坐座 象像 待呆 淼渺 丫椏 貲资
