#let report = json(bytes(sys.inputs.report))
#let palette = json(bytes(sys.inputs.palette))
#let colour(name) = rgb(palette.at(name))
#let px = 0.75pt

#set document(title: report.title, date: none)
#set page(paper: "a4", margin: (rest: 14mm, bottom: 15mm), footer: context {
  set text(size: 8pt, fill: colour("muted"))
  set par(leading: 3pt)
  grid(
    columns: (1fr, auto), column-gutter: 12pt,
    (report.title, sys.inputs.footnote).join("\n"), counter(page).display("1 / 1", both: true),
  )
})
// The second font is the one whose characters were checked, so whatever the first lacks is drawn.
#set text(
  font: ("Libertinus Serif", "DejaVu Sans Mono"), fallback: false, size: 10.2pt,
  fill: colour("ink"), lang: "en", region: "gb", hyphenate: false, ligatures: false,
)
#set par(leading: 5.3pt, spacing: 8pt)
#set list(indent: 0pt, body-indent: 7pt, spacing: 7.3pt, marker: text(fill: colour("muted"))[•])
#show heading: set text(size: 10.2pt)
#show heading.where(level: 1): it => block(below: 10pt, text(size: 17pt, it.body))
#show heading.where(level: 2): it => block(
  above: 11pt, below: 6pt, width: 100%, inset: (bottom: 3.5pt), sticky: true,
  stroke: (bottom: 0.6pt + colour("faint")), text(size: 11.5pt, it.body),
)

#let line-width = 182mm

// A word wider than its `room` may break anywhere, at empty boxes, which add nothing to copied text.
#let breakable(words, room) = {
  let surely-fit = int(room / 11pt)
  if words.split(" ").all(word => word.len() <= surely-fit) { return words }
  show regex("\\S{" + str(surely-fit) + ",}"): long => context {
    if measure(long).width < room { long } else { long.text.clusters().join(box()) }
  }
  words
}

// A name goes to the next line whole, and breaks only if it is longer than a line.
#let span(part, room) = if part.style == "plain" { breakable(part.text, room) } else if part.style == "strong" {
  text(weight: "bold", breakable(part.text, room))
} else if part.style == "code" {
  text(font: "DejaVu Sans Mono", size: 0.8em, breakable(part.text, room))
} else {
  let styled(name) = if part.style == "unbroken" { name }
    else if part.style == "tree" { emph(name) }
    else if part.style == "name" { text(weight: "bold", name) }
    else { highlight(fill: colour("highlight"), text(weight: "bold", name)) }
  let bar = if part.bar != none {
    box(width: 22pt, height: 4.5pt, fill: colour("faint"), baseline: -0.8pt,
      align(left, box(width: part.bar * 100%, height: 100%, fill: colour("bar"))))
    h(3pt)
  }
  context {
    let whole = styled(part.text)
    if bar != none { box(bar + box(width: calc.max(measure(whole).width, 2.3em.to-absolute()), align(right, whole))) }
    else if measure(whole).width < room { box(whole) } else { styled(breakable(part.text, room)) }
  }
}
#let words(parts, room: line-width - 20pt) = parts.map(part => span(part, room)).join()

#let badge(mark) = {
  let ink = colour(mark.status)
  let (inside, figures) = if mark.assumed { (white, ink) } else { (ink, white) }
  let paint = (fill: inside, stroke: 0.7pt + ink)
  let digits = text(font: "DejaVu Sans Mono", size: 7.2pt, weight: "bold", fill: figures, mark.text)
  let (pointed, tall) = (mark.status == "relabelled", 9.4pt)
  let wide = mark.text.clusters().len() * 4.34pt + if pointed { 10pt } else { 5.7pt }
  let shape = if pointed {
    polygon(
      ..paint, (0pt, tall / 2), (tall / 2, 0pt), (wide - tall / 2, 0pt),
      (wide, tall / 2), (wide - tall / 2, tall), (tall / 2, tall),
    )
  } else { rect(width: wide, height: tall, radius: tall / 2, ..paint) }
  box(width: wide, height: 6pt, place(horizon, shape) + place(center + horizon, digits))
}

#let item(entry) = if entry.depth > 0 {
  block(spacing: 7.3pt, inset: (left: 11pt * entry.depth), list(marker: [–], words(entry.text)))
} else if entry.badges == () { list.item(words(entry.text)) } else {
  block(spacing: 7.3pt, breakable: false, par(hanging-indent: 11pt, {
    entry.badges.map(badge).join(" ")
    " "
    words(entry.text)
  }))
}

#let picture(it, height) = align(center, image(
  bytes(it.svg), format: "svg", alt: it.description, height: height,
))

// Each column gets its widest word, and what is left goes to those that would otherwise wrap.
// Where even the words do not fit, the type shrinks, and then the table is set in several parts.
#let fitted-grid(it) = context {
  let count = it.columns.len()
  let (gap, smallest) = (9pt, 0.76)
  let pieces(cell) = cell.map(part => if part.style in ("plain", "strong") {
    part.text.split(" ").map(word => part + (text: word))
  } else { (part,) }).flatten()
  let widest(cells) = {
    let longest = cells.dedup().sorted(key: cell => -cell.map(part => part.text.len()).sum(default: 0))
    calc.max(0pt, ..longest.slice(0, calc.min(12, longest.len())).map(cell => measure(words(cell, room: 1000pt)).width))
  }
  let cells(at) = (it.columns.at(at), ..it.rows.map(row => row.at(at)))
  let least = range(count).map(at => calc.min(
    line-width / 2.2, widest(cells(at).map(pieces).flatten().map(part => (part,))) + 4pt,
  ) + gap)
  let most = range(count).map(at => calc.max(least.at(at), widest(cells(at)) + gap + 1pt))
  let parts = ((0,),)
  for at in range(1, count) {
    if parts.last().len() > 1 and (..parts.last(), at).map(x => least.at(x)).sum() * smallest > line-width { parts.push((0,)) }
    parts.last().push(at)
  }
  for part in parts {
    let needed = part.map(at => least.at(at)).sum()
    let zoom = calc.min(1, line-width / needed)
    let wanted(at) = if at in it.figures { calc.max(least.at(at), widest(cells(at).slice(1)) + gap + 1pt) } else { most.at(at) }
    let wished = part.map(at => wanted(at) - least.at(at)).sum()
    let granted = if wished > 0pt { calc.clamp((line-width - needed) / wished, 0, 1) } else { 1 }
    let widths = part.map(at => (least.at(at) + granted * (wanted(at) - least.at(at))) * zoom)
    if part.map(at => most.at(at)).sum() <= line-width { widths = part.map(at => most.at(at)) }
    let row-of(row) = part.zip(widths).map(((at, width)) => words(row.at(at), room: width - gap * zoom + 1pt))
    set text(size: zoom * 1em)
    block(above: 5pt, below: 8pt, table(
      columns: widths, stroke: none, inset: (left: 0pt, right: gap * zoom, y: 3.6pt),
      align: part.map(at => if at in it.figures { right } else { left }),
      table.header(..row-of(it.columns).map(name => table.cell(align: bottom, text(fill: colour("muted"), name)))),
      ..it.rows.map(row => (
        table.hline(stroke: 0.6pt + colour("faint")),
        row-of(row).map(cell => table.cell(breakable: false, cell)),
        row.slice(count).filter(note => note != () and part == parts.last()).map(note => table.cell(
          colspan: part.len(), align: left, inset: (top: 1pt, left: 11pt), words(note, room: line-width / 2),
        )),
      )).flatten(),
    ))
  }
}

#let shown(it) = if it.kind == "heading" {
  heading(level: it.level, {
    it.text
    if it.note != "" { text(size: 9pt, weight: "regular", fill: colour("muted"), "  " + it.note) }
  })
} else if it.kind == "paragraph" {
  set text(size: 9pt, fill: colour("muted")) if it.small
  set par(leading: 4.6pt) if it.small
  block(above: if it.small { 9pt } else { 8pt }, par(words(it.text)))
} else if it.kind == "verdict" {
  block(width: 100%, inset: 8pt, fill: colour("tint"), stroke: (left: 3.5pt + colour(it.grade)), {
    par(text(size: 14pt, weight: "bold", words(it.headline)))
    if it.text != () { par(words(it.text)) }
    if it.findings != () { list(..it.findings.map(finding => words(finding))) }
    for warning in it.warnings { par(strong("Caution: ") + words(warning)) }
  })
} else if it.kind == "items" {
  it.items.map(item).join()
} else if it.kind == "grid" and it.shares == () {
  fitted-grid(it)
} else if it.kind == "grid" {
  block(above: 3pt, below: 6pt, table(
    columns: it.shares.map(share => share * 100%),
    inset: (x, _) => (left: 0pt, right: if x == 0 { 7pt } else { 12pt }, y: 4.4pt),
    stroke: none, align: (x, _) => if x in it.figures { right } else { left },
    table.header(..it.columns.map(name => text(size: 9pt, fill: colour("muted"), words(name)))),
    ..it.rows.map(row => (
      table.hline(stroke: 0.6pt + colour("faint")),
      row.zip(it.shares).map(((cell, share)) => table.cell(
        breakable: false, words(cell, room: share * line-width - 13pt),
      )),
      row.slice(it.shares.len()).map(note => ([], table.cell(
        colspan: it.shares.len() - 1, inset: (top: 1pt), words(note, room: line-width / 2),
      ))),
    )).flatten(),
  ))
} else if it.kind == "table" {
  block(table(
    columns: (auto, 1fr), stroke: none, inset: (left: 0pt, right: 12pt, y: 2.8pt),
    ..it.rows.map(((key, value)) => (text(fill: colour("muted"), key), breakable(value, line-width / 2))).flatten(),
  ))
} else {
  block(width: 100%, spacing: 4pt, breakable: false, picture(it, it.height * px))
}

// Should the text need more room than was planned for, the picture shrinks as far as it can be read.
#if report.first_page != () { layout(room => {
  let page-one(less) = report.first_page.map(it => shown(
    if it.kind == "picture" { it + (height: calc.max(calc.min(1, 0.86 / it.scale) * it.height, it.height - less / px)) } else { it }
  )).join()
  let excess = measure(page-one(0pt), width: room.width).height - room.height
  page-one(calc.max(0pt, excess + 1pt))
}) }
#for blocks in (report.continued, report.appendix).filter(blocks => blocks != ()) {
  pagebreak(weak: true)
  for (at, it) in blocks.enumerate() {
    let introduces = it.kind == "paragraph" and blocks.at(at + 1, default: it).kind == "picture"
    if introduces { block(sticky: true, shown(it)) } else { shown(it) }
  }
}
