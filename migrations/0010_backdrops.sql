CREATE TABLE "backdrops" (
	"dataset_id" text PRIMARY KEY NOT NULL,
	"id" text NOT NULL,
	"has_streets" boolean NOT NULL,
	"sources" jsonb NOT NULL,
	"features" json NOT NULL
);
--> statement-breakpoint
ALTER TABLE "backdrops" ADD CONSTRAINT "backdrops_dataset_id_datasets_id_fk" FOREIGN KEY ("dataset_id") REFERENCES "public"."datasets"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
CREATE INDEX "backdrops_id" ON "backdrops" USING btree ("id");