# Builds the site and publishes it on GitHub Pages. docs/web.md says how to start it.
# This workflow has not run yet.
name: pages

on:
  workflow_dispatch:
    inputs:
      lessons:
        description: A folder of your own lessons in this repository (optional)
      deck:
        description: A deck in this repository (optional)

permissions:
  contents: read

concurrency: pages

jobs:
  build:
    runs-on: ubuntu-latest # which has Node
    timeout-minutes: 15
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: "3.13"
      - run: pip install .
      - run: antiquiz web _site ${LESSONS:+"--lessons=$LESSONS"} ${DECK:+"--deck=$DECK"}
        env:
          LESSONS: ${{ inputs.lessons }}
          DECK: ${{ inputs.deck }}
      - uses: actions/upload-pages-artifact@v4
        with:
          path: _site

  publish:
    needs: build
    runs-on: ubuntu-latest
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - id: deployment
        uses: actions/deploy-pages@v4
