"""Records' files: kept unchanged, converted for the browser, and read for their text.

Taking in   folder, bundles, names, formats, attaching, linking, placeholders
Keeping     store, tables, versions, faults, attention
Converting  queue, which runs tasks, renewal (by editions) and subtitling (by subtitles);
            decoder, the handle on the process that runs decoding, recognition and layout; speech
Giving out  holdings (who may open what), addresses, sizes, pages, places, hyphens, transcripts, corrections

ocr and tesseract are there for programs that were written against the first release.
"""
