CREATE TABLE "evaluations" (
	"id" text PRIMARY KEY NOT NULL,
	"summary_id" text NOT NULL,
	"kind" text NOT NULL,
	"runs" integer NOT NULL,
	"seed" bigint NOT NULL,
	"figures" jsonb NOT NULL,
	"labels" jsonb NOT NULL,
	"created_at" timestamp with time zone DEFAULT now() NOT NULL,
	CONSTRAINT "evaluations_have_runs" CHECK ("evaluations"."runs" > 0)
);
--> statement-breakpoint
ALTER TABLE "evaluations" ADD CONSTRAINT "evaluations_summary_id_summaries_id_fk" FOREIGN KEY ("summary_id") REFERENCES "public"."summaries"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
CREATE INDEX "evaluations_summary" ON "evaluations" USING btree ("summary_id");