# `docker compose up` gives Peaksun and PostgreSQL. Settings go in a file named .env: see docs/operating.md.
services:
  # Makes the database's password on first use, so that there is no default one.
  password:
    image: postgres:17
    entrypoint: ["sh", "-ec"]
    command:
      - test -s /secrets/database || { od -An -N24 -tx1 /dev/urandom | tr -d ' \n' >/secrets/database; sync; }
    volumes:
      - secrets:/secrets

  database:
    image: postgres:17
    restart: unless-stopped
    depends_on:
      password:
        condition: service_completed_successfully
    environment:
      POSTGRES_USER: peaksun
      POSTGRES_PASSWORD_FILE: /secrets/database
    volumes:
      - database:/var/lib/postgresql/data
      - secrets:/secrets:ro
    healthcheck:
      # Over TCP, which is closed while a new database is still being made.
      test: ["CMD", "pg_isready", "-h", "127.0.0.1", "-U", "peaksun"]
      interval: 5s
      retries: 24

  app:
    build: .
    restart: unless-stopped
    depends_on:
      database:
        condition: service_healthy
    ports:
      - "${PEAKSUN_PUBLISH:-127.0.0.1:8000}:8000"
    environment:
      DATABASE_URL: postgres://peaksun@database/peaksun
      PEAKSUN_DATABASE_PASSWORD_FILE: /secrets/database
      PEAKSUN_LOG_LEVEL: ${PEAKSUN_LOG_LEVEL:-info}
      # With no value here, each is passed on if it is set.
      PEAKSUN_URL:
      PEAKSUN_PROXY_COUNT:
      PEAKSUN_SECRET_KEY:
      PEAKSUN_LANGUAGE:
      PEAKSUN_NASA_POWER_URL:
      PEAKSUN_FILES_DIR:
      PEAKSUN_FILES_BACKEND:
      PEAKSUN_FILES_OPTIONS:
      PEAKSUN_EMAIL_HOST:
      PEAKSUN_EMAIL_PORT:
      PEAKSUN_EMAIL_USE_TLS:
      PEAKSUN_EMAIL_USE_SSL:
      PEAKSUN_EMAIL_USER:
      PEAKSUN_EMAIL_PASSWORD:
      PEAKSUN_EMAIL_FROM:
    volumes:
      - data:/data
      - secrets:/secrets:ro
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]

volumes:
  data:
  database:
  secrets:
