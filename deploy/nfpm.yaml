# The .deb and the .rpm. deploy/package fills in the variables.
name: dispatchbot
version: ${VERSION}
arch: ${ARCH}
section: comm
maintainer: dispatchbot maintainers
description: |-
  Log and alarm clock for wildland-fire expanded dispatch
  A chat bot that keeps resource orders in PostgreSQL, and posts
  alerts, confirmation lists and shift briefings.
overrides:
  deb:
    depends: [postgresql (>= 15), passwd]
  rpm:
    depends: [postgresql-server >= 15, shadow-utils]
contents:
  - {src: "${BINARY}", dst: /usr/bin/dispatchbot, expand: true, file_info: {mode: 0755}}
  - {src: deploy/dispatchbot.service, dst: /usr/lib/systemd/system/dispatchbot.service, file_info: {mode: 0644}}
  - {src: deploy/dispatchbot.env, dst: /etc/dispatchbot.env, type: config|noreplace, file_info: {mode: 0600}}
  - {src: README.md, dst: /usr/share/doc/dispatchbot/README.md, file_info: {mode: 0644}}
  - {src: docs/*.md, dst: /usr/share/doc/dispatchbot/docs/, file_info: {mode: 0644}}
  - {src: docs/*.png, dst: /usr/share/doc/dispatchbot/docs/, file_info: {mode: 0644}}
scripts:
  postinstall: deploy/after-install
  preremove: deploy/before-remove
