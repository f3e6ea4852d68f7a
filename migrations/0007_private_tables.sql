CREATE TABLE "provider_paces" (
	"provider" text PRIMARY KEY NOT NULL,
	"next_at" timestamp with time zone NOT NULL
);
--> statement-breakpoint
ALTER TABLE "provider_paces" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
ALTER TABLE "cache_entries" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
ALTER TABLE "jobs" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
ALTER TABLE "upload_chunks" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
ALTER TABLE "trace_days" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
ALTER TABLE "trace_places" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
ALTER TABLE "trace_visits" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
ALTER TABLE "traces" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
ALTER TABLE "jobs" ADD COLUMN "overtaken" boolean DEFAULT false NOT NULL;