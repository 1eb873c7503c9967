format: jb-book
root: book/index
parts:
  - caption: Vaccinated or unvaccinated?
    numbered: 1
    chapters:
      - file: chapters/01-sir
      - file: chapters/02-toy
      - file: chapters/03-contacts
      - file: chapters/04-germany
      - file: chapters/05-interventions
      - file: chapters/06-leverage
      - file: chapters/07-uncertainty
  - caption: Young or old, in school or outside?
    numbered: 1
    chapters:
      - file: chapters/08-seirs
      - file: chapters/09-underdetection
      - file: chapters/10-schools
      - file: chapters/11-limits
      - file: chapters/12-forecasts
      - file: chapters/13-own-data
  - caption: Look things up
    chapters:
      - file: book/primer
      - file: book/notation
      - file: book/glossary
      - file: book/ledger
      - file: book/references
      - file: book/about
  - caption: Teach and use
    chapters:
      - file: book/teachers
      - file: docs/hosting
      - file: docs/authoring
      - file: docs/formats
      - file: docs/scenarios
      - file: docs/reports
      - file: docs/forecasts
      - file: book/api
      - file: docs/performance
