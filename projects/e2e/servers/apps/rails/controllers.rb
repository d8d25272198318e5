class ApplicationController < ActionController::Base
  PAGE_SIZE = 2

  wrap_parameters format: [:json]
  before_action { cookies['XSRF-TOKEN'] = form_authenticity_token }
  before_action :require_login

  private

  def require_login
    redirect_to login_url unless session[:user]
  end

  def filtered(records)
    records = records.where(client_key: params[:client_key]) if params[:client_key]
    records = records.where(updated_at: Time.iso8601(params[:since])..) if params[:since]
    records = records.where('id > ?', params[:after]) if params[:after]
    records
  end

  def page_of(records)
    response.headers['X-Total-Count'] = records.count.to_s
    records.order(:id).limit(PAGE_SIZE).offset((params.fetch(:page, 1).to_i - 1) * PAGE_SIZE)
  end

  def present(data)
    respond_to do |format|
      format.html { render_page '<h1>Tracker</h1><pre><%= data.to_json %></pre>', data: data }
      format.json { render json: data }
    end
  end

  # As in a scaffold, a write redirects unless the request asks for JSON alone.
  def save(record, status)
    return render json: record.errors, status: :unprocessable_entity unless record.save

    respond_to do |format|
      format.html { redirect_to record }
      format.json { render json: record, status: status, location: record }
    end
  end

  def remove(record, list_url)
    record.destroy
    respond_to do |format|
      format.html { redirect_to list_url }
      format.json { head :no_content }
    end
  end

  def render_page(body, locals = {})
    render inline: "<!DOCTYPE html><html><body>#{body}</body></html>", locals: locals
  end
end

class SessionsController < ApplicationController
  skip_before_action :require_login

  def new
    render_page <<~ERB
      <%= form_with url: login_path do |form| %>
        <%= form.text_field :username %> <%= form.password_field :password %> <%= form.submit %>
      <% end %>
    ERB
  end

  def create
    return redirect_to login_url unless params.values_at(:username, :password) == %w[tester secret]

    reset_session
    session[:user] = params[:username]
    redirect_to projects_url
  end
end

class ProjectsController < ApplicationController
  def index
    present page_of(filtered(Project.all))
  end

  def show
    present project
  end

  def create
    save Project.new(fields), :created
  end

  def update
    project.assign_attributes(fields)
    save project, :ok
  end

  def destroy
    remove project, projects_url
  end

  private

  def project
    @project ||= Project.find(params[:id])
  end

  def fields
    params.require(:project).permit(:id, :name, :notes, :client_key, :lock_version)
  end
end

class TasksController < ApplicationController
  def index
    present page_of(filtered(project.tasks))
  end

  def show
    present task
  end

  def create
    save project.tasks.new(fields), :created
  end

  def update
    task.assign_attributes(fields)
    save task, :ok
  end

  def destroy
    remove task, project_tasks_url(task.project)
  end

  private

  def project
    Project.find(params[:project_id])
  end

  def task
    @task ||= Task.find(params[:id])
  end

  def fields
    params.require(:task).permit(:title, :client_key, :lock_version)
  end
end
